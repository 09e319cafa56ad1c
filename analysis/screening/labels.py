"""Labels that should match and do not: spellings, strata, sex codes, the ids of measured fish, a species' name."""

import re
from collections import defaultdict
from difflib import SequenceMatcher
from itertools import combinations

from sqlglot import exp

from fishhouse.analysis.engine.blanks import column
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.screening.joins import measured_ids
from fishhouse.analysis.screening.queries import Queries, ask, relation
from fishhouse.analysis.screening.sampling import dated_catch, sampling_of
from fishhouse.common.errors import DataError
from fishhouse.common.phrases import listed

JOINED_ON = ("stratum", "region", "fleet", "gear", "species", "sex", "length_type", "catch_part")
UNSEXED = re.compile(r"(?i)-?[09]*|u|un[kds].*|[inx?]|ind.*|not .*")
ALIKE = 0.85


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
    """Sex matters where fish are raised to a catch that is recorded by sex, and where results are grouped by it."""
    kinds = run.kinds()
    having = [setting for setting in kinds if "sex" in run.columns(f"input_{setting}")]
    is_grouped = "sex" in run.by or any(
        "sex" in getattr(given, "needs", ()) for given in run.settings.inputs().values()
    )
    is_raised = len(having) > 1 and any(kinds[setting].name.endswith("_catch") for setting in having)
    if not (is_grouped or is_raised):
        return
    codes = {setting: _sexes(run, setting, kinds[setting].name) for setting in having}
    for one, other in combinations(having, 2):
        ours, theirs = codes[one], codes[other]
        if ours - theirs and theirs - ours and max(len(ours), len(theirs)) > 1 and not ours & theirs:
            run.find("sex_codes_differ", codes=f"{listed(sorted(ours))} in {one}; {listed(sorted(theirs))} in {other}")
    for setting, own in codes.items():
        if len(digits := {code for code in own if code.isdigit()}) > 1 and len(own - digits) > 1:
            run.find("sex_codes_differ", codes=f"{listed(sorted(own))} in {setting}")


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


def find_renamed_species(run: Run) -> None:
    """A name that is recorded only in years without the species, and next to them, is likely to be its other name."""
    sampling, wanted = sampling_of(run), run.species
    if not wanted or wanted.isdigit():
        return
    for setting, kind in run.kinds().items():
        if "species" not in (*kind.required, *kind.optional):
            continue
        if not (similar := [name for name in run.levels(f"given_{setting}", "species") if _is_alike(name, wanted)]):
            continue
        dated: str | exp.Expr = f"given_{setting}"
        if sampling and setting == sampling.catch:
            dated = dated_catch(run, sampling, dated, ["year"], ["species"])
        found = ask(run, "species_years", {"dated": dated}, names=[wanted, *similar])
        years = {row["species"]: set(row["years"]) for row in found}
        own = years.pop(wanted, set())
        for name, theirs in years.items():
            if _takes_over(own, theirs):
                run.find("species_renamed", None, theirs - own, name=name, species=wanted, setting=setting)


def _is_alike(name: str, wanted: str) -> bool:
    ours, theirs = (sorted(re.findall(r"\w+", each.casefold())) for each in (wanted, name))
    is_within = set(ours) <= set(theirs) or set(theirs) <= set(ours)
    return name != wanted and (is_within or SequenceMatcher(None, " ".join(ours), " ".join(theirs)).ratio() >= ALIKE)


def _takes_over(own: set[int], theirs: set[int]) -> bool:
    """They adjoin, and share at most the year of the change."""
    if not (own and theirs - own):
        return False
    if shared := own & theirs:
        return len(own) > 1 and shared in ({max(own), min(theirs)}, {min(own), max(theirs)})
    return any(year + step in own for year in theirs for step in (-1, 1))
