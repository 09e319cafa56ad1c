"""One rule for every method: species are picked with the setting `species` or kept apart, and never added up unasked.

It covers the inputs whose kind may name a species. One that names none is taken to hold the right one.
"""

from sqlglot import exp

from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.engine.settings import Input
from fishhouse.common.errors import DataError
from fishhouse.common.phrases import listed
from fishhouse.etl.kinds import KINDS


def species_rules(run: Run, setting: str) -> dict[str, exp.Expr]:
    """The reasons to leave a row of an input out for its species, each with its condition."""
    given = _single_species_inputs(run).get(setting)
    wanted = run.species if given and run.has_values(f"given_{setting}", "species") else None
    run.bind(**{f"{setting}_species": wanted})
    if not (given and wanted):
        return {}
    run.require_value(setting, "species", wanted)
    species = exp.column("species")
    rules: dict[str, exp.Expr] = {"blank species": species.is_(exp.null()), "another species": species.neq(wanted)}
    return rules if given.other_species == "excluded" else {}


def refuse_pooled_species(run: Run) -> None:
    """Without the setting, an input may hold several species only if its rows are grouped by species."""
    if run.species:
        return
    inputs = _single_species_inputs(run)
    found = {setting: run.levels(f"input_{setting}", "species") for setting in inputs}
    pooled = [setting for setting, given in inputs.items() if found[setting] and not _is_split(run, setting, given)]
    for setting in pooled:
        if len(names := found[setting]) > 1:
            raise DataError(
                f"The input {setting} holds {len(names):,} species ({listed(names, most=6)}). Name one with "
                f'species = "{names[0]}". To pool them on purpose, give them one name under the source\'s derive key.'
            )
    if pooled and len({name for names in found.values() for name in names}) > 1:
        each = "; ".join(f"{listed(names, most=6)} in {setting}" for setting, names in found.items() if names)
        run.find("species_differ", each=each)


def _single_species_inputs(run: Run) -> dict[str, Input]:
    return {
        setting: given
        for setting, given in run.settings.inputs().items()
        if isinstance(given, Input) and "species" in KINDS[given.kind].optional
        if given.reference and given.other_species != "wanted"
    }


def _is_split(run: Run, setting: str, given: Input) -> bool:
    follows_by = given.grouped or given.partly_grouped or setting == next(iter(run.settings.inputs()))
    return "species" in given.needs or (follows_by and "species" in run.by)
