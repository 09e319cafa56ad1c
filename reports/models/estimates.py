"""The estimates that one entry of a model's data stands for."""

from dataclasses import dataclass, replace

import pandas as pd

from fishhouse.analysis.engine.groups import Group
from fishhouse.common.errors import DataError, ProjectError, suggest
from fishhouse.common.phrases import group_name, label, listed
from fishhouse.reports.export.blocks import ASSUMED_CVS, Block, Fleet, blocks_of, with_cvs
from fishhouse.reports.export.inputs import Composition, Series
from fishhouse.reports.export.removals import PER_OWN_UNIT, Unit, in_unit, with_old_years, without_holes
from fishhouse.reports.kit.results import Results
from fishhouse.reports.models.settings import Entry


@dataclass(frozen=True)
class Estimates:
    """`span` is the model's years."""

    results: Results
    entry: Entry
    span: range

    def series(self, old: pd.DataFrame, unit: Unit | None = None, *, unbroken: bool = False) -> tuple[Series, Fleet]:
        """In the file's `unit`, each with a CV. `old` has the file's own `value` and `cv` by year."""
        entry = self.entry
        block = self._block(PER_OWN_UNIT[unit][0] if unit else "")
        assert isinstance(block.source, Series)
        [fleet] = self._fleets(block)
        if unit:
            fleet = in_unit(fleet, block.source.unit, unit, entry.mean_weight_kg)
            if unbroken:
                fleet = without_holes(fleet, entry.missing, old)
            elif entry.missing == "keep":
                fleet = with_old_years(fleet, old)
            elif entry.missing:
                raise ProjectError(
                    f'missing = "{entry.missing}" cannot be used here: the file lists the years of its {entry.block}, '
                    'so a gap stays a gap. Remove it, or set it to "keep".'
                )
        stated = old.cv[old.cv > 0].sort_index()
        if entry.cv or stated.empty:
            return block.source, with_cvs(fleet, entry.cv or ASSUMED_CVS.get(entry.block, 0))
        return block.source, with_cvs(fleet, stated.reindex(fleet.rows.index, method="nearest"))

    def compositions(self, *, by_sex: bool = False) -> tuple[Composition, list[Fleet]]:
        """One group's, or `by_sex`, those of the groups that differ only in sex."""
        block = self._block()
        assert isinstance(block.source, Composition)
        return block.source, self._fleets(block, by_sex=by_sex)

    def _block(self, unit: str = "") -> Block:
        blocks = blocks_of(self.results, for_model=True, has_cv=bool(self.entry.cv))
        if not (found := [block for block in blocks if block.source.kind == self.entry.block]):
            kinds = listed(dict.fromkeys(block.source.kind for block in blocks)) or "nothing by year"
            raise ProjectError(f"{self.results.name} gives no {self.entry.block}. It gives {kinds}.")
        return next((block for block in found if getattr(block.source, "unit", "") == unit), found[0])

    def _fleets(self, block: Block, *, by_sex: bool = False) -> list[Fleet]:
        wanted, by = {column.lower(): level for column, level in self.entry.group.items()}, self.results.by
        if unknown := sorted(wanted.keys() - set(by)):
            raise ProjectError(f'{self.results.name} is not by "{unknown[0]}". {suggest(unknown[0], by)}')
        fleets = [fleet for fleet in block.fleets if _is(fleet.group, wanted)]
        apart = {tuple(level for c, level in fleet.group.items() if not (by_sex and c == "sex")) for fleet in fleets}
        if len(apart) != 1:
            groups = "; ".join(group_name(fleet.group) for fleet in block.fleets[:12])
            example = ", ".join(f'{column} = "{label(level)}"' for column, level in block.fleets[0].group.items())
            raise ProjectError(
                f"group picks {len(fleets)} of the groups of {self.results.name}, which are: {groups}. "
                f"Pick one, as in group = {{ {example} }}."
            )
        fleets = [self._within_years(replace(fleet, remarks=tuple(block.source.notes))) for fleet in fleets]
        if all(fleet.rows.empty for fleet in fleets):
            raise DataError(f"no year of {self.results.name} can be used. {' '.join(fleets[0].notes)}")
        return fleets

    def _within_years(self, fleet: Fleet) -> Fleet:
        first, last = self.entry.years or (self.span[0], self.span[-1])
        asked = fleet.rows.loc[first:last] if self.entry.years else fleet.rows
        left_out = {
            why: {year for year in years if first <= year <= last and year in self.span}
            for why, years in fleet.left_out.items()
        }
        left_out["outside the model's years (see end_year)"] = set(asked.index) - set(self.span)
        return replace(fleet, rows=asked[asked.index.isin(self.span)], left_out=left_out)


def _is(group: Group, wanted: Group) -> bool:
    return all(label(group[column]).casefold() == label(level).casefold() for column, level in wanted.items())
