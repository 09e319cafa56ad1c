"""Exports for spreadsheets and scripts."""

import io
from collections.abc import Mapping, Sequence

import pandas as pd
from xlsxwriter.worksheet import Worksheet

from fishhouse.reports.export.blocks import Block, Fleet
from fishhouse.reports.export.inputs import Series

LONGEST_SHEET_NAME = 31


def tidy(block: Block) -> pd.DataFrame:
    """A block with one row per value."""
    return pd.concat([_tidy_fleet(block, fleet) for fleet in block.fleets], ignore_index=True)


def _tidy_fleet(block: Block, fleet: Fleet) -> pd.DataFrame:
    rows, source = fleet.rows.reset_index(), block.source
    if isinstance(source, Series):
        rows = rows.assign(unit=source.unit)
    else:
        name = "length_mm" if source.kind == "lengths" else "age"
        keys = ["year", *["length_mm"] * (source.kind == "age_at_length")]
        rows = rows.melt([*keys, "fish", "trips"], var_name=name, value_name="value").sort_values([*keys, name])
        if "length_mm" in rows:
            rows["length_mm"] = rows.length_mm + source.width_mm / 2
        rows = rows[[*keys, name, "value", "fish", "trips"]]
    return pd.concat([pd.DataFrame({"data": source.kind, **fleet.group}, rows.index), rows], axis=1)


def as_csv(frame: pd.DataFrame, *, simulated: bool) -> bytes:
    frame = frame.assign(simulated=True) if simulated else frame
    return frame.to_csv(index=False, lineterminator="\n", float_format="%.15g").encode()


def as_workbook(frames: Mapping[str, pd.DataFrame], notes: Sequence[str], *, simulated: bool) -> bytes:
    file = io.BytesIO()
    with pd.ExcelWriter(file, engine="xlsxwriter") as writer:
        for name, frame in {**frames, "notes": pd.DataFrame({"note": notes})}.items():
            sheet = writer.book.add_worksheet(name[:LONGEST_SHEET_NAME])
            sheet.add_write_handler(str, _write_text)
            labelled = frame.assign(simulated=True) if simulated and name != "notes" else frame
            labelled.to_excel(writer, sheet_name=sheet.name, index=False, freeze_panes=(1, 0))
            sheet.autofit()
    return file.getvalue()


def _write_text(sheet: Worksheet, row: int, column: int, text: str, *style: object) -> int:
    """No text is ever taken for a formula or a link."""
    return sheet.write_string(row, column, text, *style) if text else sheet.write_blank(row, column, None)
