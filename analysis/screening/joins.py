"""Finds the tows, trips or interviews that would pass for zeros only because their catch was lost on the way.

It leaves two tables for the method: `unknown_catch`, of those records, and `unknown_years`, of the years that have so
many that no estimate can stand.
"""

from typing import Any

import pandas as pd
from sqlglot import exp

from fishhouse.analysis.engine.blanks import column, weighed_counts
from fishhouse.analysis.engine.groups import Group, split
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.screening.queries import Queries, relation, rows_in_years, sources_of
from fishhouse.analysis.screening.renamed import renamed_years
from fishhouse.analysis.screening.sampling import Sampling, sampling_of
from fishhouse.common.errors import DataError
from fishhouse.common.quoting import identifier

TOLERATED = 0.05
"""Records of unknown catch nearly all caught the species. Leaving out a larger share of those biases a year."""
CHANCE, CHANCE_OF_YEAR = 0.001, 0.05
"""Records that would all lack catch less often than this, at the lowest rate of any other year, have lost it.

The second holds for a whole year of a catch of many species, which has fewer chances than its parts to cry wolf.
"""
SURE_RATE = 0.95
USUAL_RATE, SHORT_RATE, FEWEST_RECORDS = 0.9, 0.6, 10
"""Where nine records in ten have catch of some species, a year with under six in ten has lost part of it."""
CAUSES = {"set_aside": "a catch record could not be read", "measured": "fish were measured but no catch was recorded"}
NOTHING = exp.select(exp.cast(exp.null(), "VARCHAR").as_("record_id")).where(exp.false())
MEANINGS = {
    "record_id": "Identifier of the tow, trip or interview",
    "reason": "Why the row is left out; NULL if it is used",
}


def find_unknown_catch(run: Run) -> None:
    if not (sampling := sampling_of(run)):
        return
    years = exp.select(*map(column, [*run.by, "year"])).from_(relation(run, f"input_{sampling.records}"))
    doc = "One row per year whose catch records are missing, so that it has no estimate."
    reads = [f"input_{setting}" for setting in (sampling.records, sampling.catch, *sampling.fish) if setting]
    run.keep("unknown_years", years.where(exp.false()), doc, {}, reads)
    doc = f"One row per {sampling.noun} whose catch of the species is unknown, and so not a zero."
    if not sampling.catch:
        nothing = NOTHING.select(exp.cast(exp.null(), "VARCHAR").as_("reason"))
        run.keep("unknown_catch", nothing, doc, MEANINGS, reads)
        return
    queries = _queries(run, sampling, sampling.catch)
    with queries.holding():
        for name in ("caught", "orphans", "met"):
            queries.hold(name)
        [summary] = queries.rows("join_summary")
        queries.tables |= _respellings(queries, summary["stray_ids"])
        queries.hold("respelled")
        _refuse_unmet(run, sampling, summary, queries)
        queries.hold("doubts")
        _judge_years(run, sampling, summary, queries)
        run.keep("unknown_catch", queries.query("unknown_catch"), doc, MEANINGS, reads)


def _queries(run: Run, sampling: Sampling, catch: str) -> Queries:
    held, own = run.columns(f"input_{sampling.records}"), run.kinds()[catch]
    types = {each.name: each.sql_type for each in own.columns}
    amounts = [name for name, type_ in types.items() if type_ == "DOUBLE"]
    counts = list(weighed_counts(types))
    values = {
        "species": run.species,
        "sources": sources_of(run, catch) or [""],
        "id_column": column(sampling.id),
        "period": next((column(name) for name in ("season", "wave") if name in held), None),
        "is_none": exp.and_(
            *(column(name).eq(0) for name in counts),
            *(exp.func("coalesce", column(name), exp.convert(0)).eq(0) for name in amounts),
        )
        if sampling.fish
        else False,
        "is_negative": exp.or_(exp.false(), *(column(name) < 0 for name in _summed(run, catch, amounts))),
    }
    measured = [measured_ids(run, sampling, fish) for fish in sampling.fish]
    tables: dict[str, str | exp.Expr] = {
        "records": f"input_{sampling.records}",
        "all_records": f"given_{sampling.records}",
        "catch": f"input_{catch}",
        "unknown_years": "unknown_years",
        "measured": exp.union(NOTHING, *measured) if measured else NOTHING,
    }
    queries = Queries(run, tables, values)
    tables["set_aside"] = queries.query("set_aside")
    return queries


def _summed(run: Run, catch: str, amounts: list[str]) -> list[str]:
    """The amounts that a setting's SQL combines, in which a negative code would no longer show."""
    trees = [run.value(setting) for setting, (_, over) in run.settings.expressions().items() if over == catch]
    used = {each.name.lower() for tree in trees for each in tree.find_all(exp.Column)}
    tested = {each.name.lower() for tree in trees for each in tree.find_all(exp.Column) if _is_guarded(each)}
    return sorted((used - tested).intersection(amounts))


def _is_guarded(amount: exp.Column) -> bool:
    return amount.find_ancestor(exp.Predicate, exp.Nullif, exp.Greatest) is not None


def measured_ids(run: Run, sampling: Sampling, fish: str) -> exp.Select:
    ids = exp.select(column(sampling.id).as_("record_id")).distinct().from_(relation(run, f"input_{fish}"))
    return ids.where(column("count") > 0, column("length_mm") > 0, column(sampling.id).is_(exp.null()).not_())


def _respellings(queries: Queries, stray_ids: int) -> dict[str, exp.Expr]:
    unmet = exp.select("record_id").from_(queries.table("met")).where("NOT has_species")
    strays = exp.select("record_id").from_(queries.table("orphans")).where("own_rows > 0")
    return {"unmet": unmet if stray_ids else NOTHING, "strays": strays}


def _refuse_unmet(run: Run, sampling: Sampling, summary: dict[str, Any], queries: Queries) -> None:
    if summary["ids"] and summary["ids"] == summary["stray_ids"] and summary["unmet_id"]:
        own, stray = _example(queries) or (summary["unmet_id"], summary["stray_id"])
        raise DataError(
            f"No {sampling.id} of the input {sampling.catch} is in the input {sampling.records}, so every "
            f'{sampling.noun} would count as a zero. The {sampling.records} have ids such as "{own}", and the '
            f'{sampling.catch} such as "{stray}". Build the id alike under the columns key of both sources, and look '
            "for leading zeros that a spreadsheet dropped."
        )


def _example(queries: Queries) -> tuple[str, str] | None:
    pairs = exp.select("record_id", "stray_id").from_(queries.table("respelled")).order_by("record_id").limit(1)
    return next(iter(queries.run.db.execute(pairs.sql("duckdb")).fetchall()), None)


def _judge_years(run: Run, sampling: Sampling, summary: dict[str, Any], queries: Queries) -> None:
    periods = _judged(queries.frame("periods"), summary["many_species"], summary["stray_rows"])
    example = _example(queries)
    stray = f'The catch has "{example[1]}" for "{example[0]}".' if example else ""
    if summary["stray_rows"] and not example:
        stray = f'{summary["stray_rows"]:,} catch rows meet no {sampling.noun}, such as "{summary["stray_id"]}".'
    causes = {
        "respelled": "their identifiers are written differently, as when leading zeros are dropped",
        "strayed": "their identifiers appear to differ",
        "absent": "the catch data hold nothing, of any species, for them",
    }
    renamed = renamed_years(run, sampling.catch or "")
    for group, own in split(periods, run.by):
        if years := sorted(renamed.intersection(own.year)):
            _write_off(run, group, years)
        _find_unnamed(run, group, own, sampling.noun)
        for verdict, rows in own[own.verdict != ""].groupby("verdict"):
            years = sorted(set(rows.year))
            said: dict[str, Any] = {
                "noun": sampling.noun,
                "evidence": rows_in_years(run, f"input_{sampling.records}", years),
            }
            if verdict in causes:
                _write_off(run, group, years)
                run.find("catch_not_met", group, years, cause=causes[str(verdict)], stray=stray, **said)
            elif verdict == "short":
                run.find("catch_on_few_records", group, years, **said)
            else:
                run.find("species_absent_from_file", group, years, **said)
        sound = own[~own.year.isin(own.year[own.verdict.isin(causes)])]
        for doubt, cause in (CAUSES | {"respelled": "the catch is under a differently written identifier"}).items():
            find_left_out(run, group, sound.assign(unknown=sound[doubt]), sampling.noun, cause)


def _find_unnamed(run: Run, group: Group, periods: pd.DataFrame, noun: str) -> None:
    """Some catch is never identified. A year with three times the usual share of it has lost its names."""
    if not periods.unnamed.any():
        return
    years = periods.groupby("year")[["unnamed", "records", "records_positive"]].sum()
    usual = (years.unnamed / years.records).median() * years.records
    lost = years.unnamed[(years.unnamed > 3 * usual + 3) & (years.unnamed > TOLERATED * years.records_positive)]
    if len(lost):
        run.find("catch_without_species", group, lost.index, n=int(lost.sum()), noun=noun)


def _judged(periods: pd.DataFrame, many_species: bool, stray_rows: int) -> pd.DataFrame:
    """Each season or wave of each year with its `verdict`, which is empty if the catch meets it as it does others."""
    rate = periods.records_met / periods.records
    lowest = min(rate[rate > 0].min(), SURE_RATE)
    of_year = periods.groupby("year")[["records", "records_met"]].transform("sum")
    is_bare = (rate == 0) & ((1 - lowest) ** periods.records < CHANCE)
    is_bare |= (of_year.records_met == 0) & ((1 - lowest) ** of_year.records < CHANCE_OF_YEAR) & many_species
    usual = rate[rate > 0].median()
    is_short = (rate < SHORT_RATE * usual) & (periods.records >= FEWEST_RECORDS) & many_species & (usual >= USUAL_RATE)
    is_explained = stray_rows >= (rate.where(is_short, 0).rsub(usual) * periods.records) / 2
    verdicts = [
        (periods.respelled > TOLERATED * periods.records_positive, "respelled"),
        ((is_bare | is_short) & is_explained, "strayed"),
        (is_bare, "absent" if many_species else "species absent"),
        (is_short & (rate == 0), "absent"),
        (is_short, "short"),
    ]
    return periods.assign(verdict=pd.Series("", index=periods.index).case_when(verdicts))


def _write_off(run: Run, group: Group, years: list[int]) -> None:
    table = identifier(run.name, "unknown_years")
    run.db.register("lost_years", pd.DataFrame([{**group, "year": year} for year in years]))
    run.db.execute(f"INSERT INTO {table} FROM lost_years EXCEPT FROM {table}")
    run.db.unregister("lost_years")


def find_left_out(run: Run, group: Group, years: pd.DataFrame, noun: str, cause: str) -> None:
    """Say that records of `unknown` catch were left out. It is serious where they are many of `records_positive`."""
    if not years.unknown.any():
        return
    counts = years.groupby("year")[["unknown", "records_positive"]].sum().query("unknown > 0")
    is_many = counts.unknown > TOLERATED * counts.records_positive
    for code, rows in (("many_unknown_catches", counts[is_many]), ("unknown_catches", counts[~is_many])):
        if len(rows):
            most = (rows.unknown / rows.records_positive).max()
            run.find(code, group, rows.index, n=int(rows.unknown.sum()), most=most, noun=noun, cause=cause)
