"""Builds total_catch. The sums are in sql/total_catch."""

from fishhouse.analysis.engine.groups import rows_of
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.total_catch.settings import Settings
from fishhouse.common.errors import DataError
from fishhouse.common.phrases import in_group, year_ranges


def build(run: Run, settings: Settings) -> None:
    run.require_rows("components", "components")
    annual = run.frame("annual")
    for group, components in run.groups("components"):
        years = set(rows_of(annual, group).year)
        for name in settings.components:
            rows, called = components[components.name == name], f"The component {name}{in_group(group)}"
            if len(negative := rows.year[rows.value < 0]):
                raise DataError(f"{called} is negative in {year_ranges(negative)}. Correct it: a catch is 0 or more.")
            if len(unknown := rows.year[rows.value.isna()]):
                run.find("component_unknown", group, unknown, name=name)
            if outside := years - set(rows.year):
                run.find("component_span", group, outside, name=name)
        if gaps := set(range(min(years), max(years))) - years:
            run.find("years_without_catch", group, gaps)
