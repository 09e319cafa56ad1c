"""Finds a year's catch in pounds. One species' weight per fish varies too much to show it, but two things do not."""

from fishhouse.analysis.engine.blanks import column, weighed_counts
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.screening.queries import Queries, rows_in_years
from fishhouse.analysis.screening.sampling import dated_catch, sampling_of
from fishhouse.analysis.screening.units.jumps import FEWEST_YEARS, find_jump
from fishhouse.analysis.screening.units.measures import POUNDS
from fishhouse.analysis.screening.units.parts import times

FEWEST_RECORDS, FEWEST_SPECIES = 5, 5


def find_catch_in_pounds(run: Run) -> None:
    """By the fish that were measured in the same catches, or else by all the species of the catch together."""
    if not ((sampling := sampling_of(run)) and sampling.catch):
        return
    said = {year for finding in run.findings if finding.code == "other_unit" for year in finding.years}
    catch = f"input_{sampling.catch}"
    types = {each.name: each.sql_type for each in run.kinds()[sampling.catch].columns}
    for number, weight in weighed_counts(types).items():
        if not run.has_values(catch, weight):
            continue
        dated = dated_catch(run, sampling, catch, ["year"], [sampling.id, "species", number, weight])
        values: dict[str, object] = {"species": run.species, "id_column": column(sampling.id)}
        values |= {"number": column(number), "weight": column(weight), "fewest_records": FEWEST_RECORDS}
        values |= {"fewest_years": FEWEST_YEARS, "fewest_species": FEWEST_SPECIES}
        yardsticks = [("catch_condition", f"input_{fish}", "for the lengths of its fish") for fish in sampling.fish[:1]]
        if len(run.levels(catch, "species")) >= FEWEST_SPECIES:
            yardsticks.append(("species_weights", catch, "per fish, over all species,"))
        for name, fish, words in yardsticks:
            means = Queries(run, {"dated": dated, "fish": fish}, values).frame(name).set_index("year")["mean"]
            if (step := find_jump(means, POUNDS, total=False)) and not said.issuperset(step.odd):
                unit, usual = POUNDS[step.factor]
                run.find(
                    "other_unit",
                    None,
                    step.odd,
                    evidence=rows_in_years(run, f"input_{sampling.records}", list(step.odd)),
                    quantity=f"weight of the catch {words}",
                    where="",
                    times=times(step.factor),
                    unit=unit,
                    usual=usual,
                    place=f"the input {sampling.catch}, column {weight}",
                )
                break
