"""Finds the records of a species that go under another name or code, and would pass for zeros."""

import re
from difflib import SequenceMatcher

import pandas as pd
from sqlglot import exp

from fishhouse.analysis.engine.blanks import column
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.screening.queries import Queries
from fishhouse.analysis.screening.sampling import dated_catch, sampling_of

ALIKE = 0.85
COMMON, LIKE_RATE = 10, 3
"""A code of any spelling replaces a species of at least 10 records every year, with a third to thrice as many."""


def find_renamed_species(run: Run) -> None:
    said = set()
    for setting, name, years, _ in run.once(_successors):
        run.find("species_renamed", None, years, name=name, species=run.species, setting=setting)
        said.add(name)
    for setting in _naming_species(run):
        others = sorted(set(run.levels(f"given_{setting}", "species")) - said)
        if names := [name for name in others if _is_slip(name, run.species or "")]:
            run.find("species_misspelled", names=names, species=run.species, setting=setting)


def renamed_years(run: Run, catch: str) -> set[int]:
    """The years in which a species that is otherwise caught every year is only under its other name."""
    if "species_renamed" in run.settings.accept:
        return set()
    return {year for setting, _, years, sure in run.once(_successors) if sure and setting == catch for year in years}


def _naming_species(run: Run) -> list[str]:
    kinds = run.kinds().items() if run.species else ()
    return [setting for setting, kind in kinds if "species" in (*kind.required, *kind.optional)]


def _successors(run: Run) -> list[tuple[str, str, set[int], bool]]:
    """Each input's names that take over from the species, with their years and whether the two fill every year."""
    sampling, wanted, found = sampling_of(run), run.species or "", []
    for setting in _naming_species(run):
        dated: str | exp.Expr = f"given_{setting}"
        sampled = f"given_{setting}"
        if sampling and setting == sampling.catch:
            dated, sampled = dated_catch(run, sampling, dated, ["year"], ["species"]), f"input_{sampling.records}"
        own = Queries(run, {"dated": dated}, {"wanted": column("species").eq(wanted)}).frame("species_years")
        if len(ours := set(own.year)) in (0, len(run.levels(sampled, "year"))):
            continue
        others = Queries(run, {"dated": dated}, {"wanted": column("species").neq(wanted)}).frame("species_years")
        every = ours | set(others.year)
        for name, theirs in others.groupby("species"):
            if _takes_over(ours, years := set(theirs.year)):
                fills = ours | years == every
                if _is_alike(str(name), wanted) or (fills and _is_as_common(own, theirs)):
                    found.append((setting, str(name), years - ours, fills))
    return found


def _is_as_common(own: pd.DataFrame, theirs: pd.DataFrame) -> bool:
    return bool(own.n.min() >= COMMON and 1 / LIKE_RATE < theirs.n.median() / own.n.median() < LIKE_RATE)


def _words(name: str) -> list[str]:
    return sorted(re.findall(r"\w+", name.casefold()))


def _is_alike(name: str, wanted: str) -> bool:
    ours, theirs = _words(wanted), _words(name)
    is_within = set(ours) <= set(theirs) or set(theirs) <= set(ours)
    return not wanted.isdigit() and (
        is_within or SequenceMatcher(None, " ".join(ours), " ".join(theirs)).ratio() >= ALIKE
    )


def _is_slip(name: str, wanted: str) -> bool:
    """The same words in any order, but for one letter of a long word. Northern and southern differ in two."""
    ours, theirs = set(_words(wanted)), set(_words(name))
    if name == wanted or not ours:
        return False
    if len(ours - theirs) != 1 or len(theirs - ours) != 1:
        return ours == theirs and not re.search(r"[*\d]", name + wanted)  # an asterisk marks a group of species
    [one], [other] = ours - theirs, theirs - ours
    shared = sum(block.size for block in SequenceMatcher(None, one, other).get_matching_blocks())
    return (one + other).isalpha() and shared >= 5 and max(len(one), len(other)) - shared == 1


def _takes_over(own: set[int], theirs: set[int]) -> bool:
    """They adjoin, and share at most the year of the change."""
    if not theirs - own:
        return False
    if shared := own & theirs:
        return len(own) > 1 and shared in ({max(own), min(theirs)}, {min(own), max(theirs)})
    return any(year + step in own for year in theirs for step in (-1, 1))
