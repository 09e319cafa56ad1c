"""Labels that should match and do not: spellings, strata, sex codes, stages, the ids of measured fish."""

import re
from collections import defaultdict
from itertools import combinations

from sqlglot import exp

from fishhouse.analysis.engine.blanks import column
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.screening.joins import measured_ids
from fishhouse.analysis.screening.queries import Queries, ask, relation
from fishhouse.analysis.screening.sampling import sampling_of
from fishhouse.common.errors import DataError
from fishhouse.common.phrases import listed

JOINED_ON = ("stratum", "region", "fleet", "gear", "species", "sex", "length_type", "catch_part")
UNSEXED = re.compile(r"(?i)-?[09]*|u|un[kds].*|[inx?]|ind.*|not .*")


def find_spellings(run: Run) -> None:
    """The loader unifies spellings within one source. This compares an analysis's inputs with each other."""
    for name in dict.fromkeys([*JOINED_ON, *run.by]):
        having = [setting for setting in run.kinds() if run.columns(f"input_{setting}").get(name) == "VARCHAR"]
        spelled = {setting: _spellings(run, setting, name) for setting in having if len(having) > 1}
        for (one, ours), (other, theirs) in combinations(spelled.items(), 2):
            if apart := [ours[key] | theirs[key] for key in sorted(ours.keys() & theirs) if ours[key] != theirs[key]]:
                examples = listed((" / ".join(f'"{label}"' for label in sorted(labels)) for labels in apart), most=4)
                label = name.replace("_", " ")
                run.find("spellings_differ", one=one, other=other, column=name, label=label, examples=examples)


def _spellings(run: Run, setting: str, name: str) -> dict[str, set[str]]:
    found = defaultdict(set)
    for label in run.levels(f"input_{setting}", name):
        found["".join(label.casefold().split())].add(label)
    return found


def refuse_unmet_strata(run: Run) -> None:
    settings = {kind.name: setting for setting, kind in run.kinds().items()}
    if not settings.keys() >= {"tows", "strata"}:
        return
    ours, theirs = (run.levels(f"input_{settings[kind]}", "stratum") for kind in ("tows", "strata"))
    if ours and theirs and not set(ours) & set(theirs):
        [(n,)] = run.db.execute(f"SELECT count(stratum) FROM {run.relation('input_' + settings['tows'])}").fetchall()
        raise DataError(
            f"No row of the input {settings['tows']} can be used. Left out: {n:,} stratum outside the design. The tows "
            f"are in {listed(ours, most=4)}, and the design has {listed(theirs, most=4)}. Give both the same codes."
        )


def find_sex_codes(run: Run) -> None:
    """Sex matters where fish are raised to a catch that is recorded by sex, or are grouped or picked by it."""
    kinds = run.kinds()
    having = [setting for setting in kinds if "sex" in run.columns(f"input_{setting}")]
    is_grouped = "sex" in run.by or any(
        "sex" in getattr(given, "needs", ()) for given in run.settings.inputs().values()
    )
    is_raised = len(having) > 1 and any(kinds[setting].name.endswith("_catch") for setting in having)
    picking = run.value("where").find_all(exp.Column) if run.settings.where else ()
    is_picked = any(each.name.lower() == "sex" for each in picking)
    if not (is_grouped or is_raised or is_picked):
        return
    codes = {setting: _sexes(run, setting, kinds[setting].name) for setting in having}
    for one, other in combinations(having, 2):
        ours, theirs = codes[one], codes[other]
        if ours - theirs and theirs - ours and max(len(ours), len(theirs)) > 1 and not ours & theirs:
            run.find("sex_codes_differ", codes=f"{listed(sorted(ours))} in {one}; {listed(sorted(theirs))} in {other}")
    for setting, own in codes.items():
        seen = _sexes_passed_over(run, setting) if is_picked and setting == next(iter(kinds)) else own
        if _is_mixed(seen):
            run.find("sex_codes_differ", codes=f"{listed(sorted(seen))} in {setting}")


def _is_mixed(codes: set[str]) -> bool:
    """F and M beside 1 and 2, or F beside Female."""
    digits, folded = {code for code in codes if code.isdigit()}, {code.casefold() for code in codes}
    return min(len(digits), len(codes - digits)) > 1 or {"f", "female"} <= folded or {"m", "male"} <= folded


def _sexes_passed_over(run: Run, setting: str) -> set[str]:
    """The codes before `where` picks among them, unless it already takes in two codes for a sex."""
    picked, given = (
        {code for code in run.levels(f"{step}_{setting}", "sex") if not UNSEXED.fullmatch(code)}
        for step in ("input", "given")
    )
    if len(picked) > 1:
        return picked if "sex" in run.by else set()
    return given


def _sexes(run: Run, setting: str, kind: str) -> set[str]:
    only = column("species").eq(run.species) if kind.endswith("_catch") and run.species else None
    return {code for code in run.levels(f"input_{setting}", "sex", only) if not UNSEXED.fullmatch(code)}


def find_unmet_fish(run: Run) -> None:
    if not (sampling := sampling_of(run)):
        return
    ids = exp.select(column(sampling.id).as_("record_id"))
    known = ids.from_(relation(run, f"given_{sampling.records}"))
    for fish in sampling.fish:
        measured = measured_ids(run, sampling, fish)
        unmet = ids.from_(relation(run, f"input_{sampling.records}")).except_(measured)
        queries = Queries(run, {"unmet": unmet, "strays": measured.except_(known)})
        if pairs := queries.rows("respelled"):
            said = {"noun": sampling.noun, "setting": fish, **pairs[0]}
            run.find("fish_not_met", n=len(pairs), evidence=queries.sql("respelled"), **said)


def find_stage_codes(run: Run) -> None:
    """Years that share no code with the rest, in a column that `mature` reads without naming any of them."""
    _, over = run.settings.expressions().get("mature", ("", ""))
    if not over:
        return
    tree, held = run.value("mature"), run.columns(f"input_{over}")
    named = {each.name.casefold() for each in tree.find_all(exp.Literal)}
    for name in sorted({each.name.lower() for each in tree.find_all(exp.Column)}):
        if held.get(name) != "VARCHAR":
            continue
        years = ask(run, "label_years", {"records": f"input_{over}"}, label=column(name))
        known = [row for row in years if named.intersection(map(str.casefold, row["labels"]))]
        usual = {label for row in known for label in row["labels"]}
        for row in years if known else ():
            if len(row["labels"]) > 1 and usual.isdisjoint(row["labels"]):
                run.find("stage_codes_differ", None, [row["year"]], column=name, names=sorted(row["labels"]))
