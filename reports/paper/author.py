"""What an author adds to a paper: tables from SELECTs, images, and the live values that their text quotes."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from numbers import Real
from pathlib import Path
from typing import Any

import duckdb
import pandas as pd
from PIL import Image, ImageOps

from fishhouse.common.errors import FishhouseError, ProjectError, suggest
from fishhouse.common.phrases import label
from fishhouse.reports.document.figures import Picture
from fishhouse.reports.document.page import PORTRAIT
from fishhouse.reports.kit.exhibits import Column, Table
from fishhouse.reports.kit.results import Release
from fishhouse.reports.kit.wording import heading, number
from fishhouse.reports.paper.drafts import Draft
from fishhouse.reports.paper.origins import relations_read
from fishhouse.reports.paper.settings import OwnImage, OwnTable

WIDEST_IMAGE_PX = 2600
LEAST_DPI = 96
MOST_CELLS = 30_000


class Withheld(float):
    """A confidential value. It is NaN, so nothing computed from it is a number either."""


WITHHELD = Withheld("nan")


def own_table(release: Release, place: str, key: str, table: OwnTable) -> Table:
    """An author's table. Its leading columns of years, ages and names label the rows."""
    try:
        frame = release.select(table.query)
    except FishhouseError as error:
        raise type(error)(f"{place} tables.{key}: {error}") from None
    except (duckdb.ProgrammingError, duckdb.DataError) as error:
        raise ProjectError(f"{place} tables.{key}: {str(error).partition(chr(10) * 2 + 'LINE')[0]}") from None
    if frame.size > MOST_CELLS:
        raise ProjectError(
            f"{place} tables.{key}: {len(frame):,} rows of {frame.shape[1]} columns are too many to print. "
            f"Summarize them in at most {MOST_CELLS:,} cells, or save them with fishhouse sql --output."
        )
    names = [name for name in frame.columns if name != "withheld"]
    if unknown := [name for name in (*table.headers, *table.digits) if name not in names]:
        raise ProjectError(
            f'{place} tables.{key}: the query has no column "{unknown[0]}". {suggest(unknown[0], names)}'
        )
    columns: list[Column] = []
    for name in names:
        names_rows = not pd.api.types.is_numeric_dtype(frame[name]) or name in ("age", "month")
        leads = len(columns) < 3 and all(column.label for column in columns)
        header = table.headers.get(name, heading(name))
        columns.append(Column(name, header, table.digits.get(name), label=_is_year(name) or (names_rows and leads)))
    source = [".".join(relation) for relation in relations_read(release, table.query)]
    return Table(
        key=key,
        caption=table.caption,
        source=source,
        appendix=table.appendix,
        frame=frame,
        columns=columns,
        note=table.note,
    )


def own_image(folder: Path, place: str, key: str, image: OwnImage) -> Picture:
    """An author's image, upright and on white, at the size that its file gives if the page has room."""
    try:
        with Image.open(folder / image.file, formats=["PNG", "JPEG", "TIFF", "GIF", "BMP", "WEBP"]) as opened:
            dpi = max(float(opened.info.get("dpi", [0])[0]), LEAST_DPI)
            picture = ImageOps.exif_transpose(opened).convert("RGBA")
    except (OSError, ValueError, Image.DecompressionBombError):
        raise ProjectError(
            f'{place} images.{key}: "{image.file}" cannot be read as an image. Save it as PNG or JPEG.'
        ) from None
    width = min(72 * picture.width / dpi, PORTRAIT[0])
    picture.thumbnail((WIDEST_IMAGE_PX, 2 * WIDEST_IMAGE_PX))
    flat = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture).convert("RGB")
    return Picture(
        key=key,
        caption=image.caption,
        source=[image.file],
        appendix=image.appendix,
        alt=image.alt,
        image=flat,
        width=width,
    )


class Values:
    """The functions with which an author's text quotes the paper's analyses and the author's own tables."""

    def __init__(self, drafts: Sequence[Draft], own: Sequence[Table]) -> None:
        self._frames: dict[str, Callable[[], pd.DataFrame]] = {table.key: table.frame.copy for table in own}
        self._behind: dict[str, list[str]] = {}
        for draft in drafts:
            results = draft.results
            self._frames |= {f"{results.name}.{name}": partial(results.table, name) for name in results.tables}
            for exhibit in draft.chapter.exhibits:
                if tables := [f"{results.name}.{name}" for name in exhibit.source if name in results.tables]:
                    self._behind[f"{results.name}.{exhibit.key}"] = tables

    def functions(self) -> Mapping[str, Callable[..., Any]]:
        return {"value": self.value, "highest": self.highest, "lowest": self.lowest}

    def value(self, table: str, column: str, /, **where: Any) -> Any:
        """The cell of the one row that matches."""
        rows = self._rows(table, [column], where)
        if len(rows) > 1:
            varying = [name for name in rows if name != column and rows[name].astype(str).nunique() > 1]
            example = f", for example with {varying[0]}={rows[varying[0]].tolist()[0]!r}" if varying else ""
            raise ProjectError(f"{len(rows)} rows of {table} match. Choose one{example}.")
        return _cell(rows, column)

    def highest(self, table: str, column: str, give: str = "", /, **where: Any) -> Any:
        """The largest value of a column, or what the column `give` holds in its row."""
        return self._extreme(table, column, give or column, where, ascending=False)

    def lowest(self, table: str, column: str, give: str = "", /, **where: Any) -> Any:
        """The smallest value of a column, or what the column `give` holds in its row."""
        return self._extreme(table, column, give or column, where, ascending=True)

    def _extreme(self, table: str, column: str, give: str, where: Mapping[str, Any], *, ascending: bool) -> Any:
        rows = self._rows(table, [column, give], where)
        if "withheld" in rows and (rows["withheld"] & rows[column].isna()).any():
            return WITHHELD  # the extreme may be the hidden one
        known = rows.dropna(subset=column).sort_values(column, ascending=ascending, kind="stable")
        return _cell(known, give) if len(known) else math.nan

    def _rows(self, table: str, columns: Sequence[str], where: Mapping[str, Any]) -> pd.DataFrame:
        if table not in self._frames and table in self._behind:  # an exhibit, which stands for its result tables
            having = (name for name in self._behind[table] if {*columns, *where} <= set(self._frames[name]()))
            table = next(having, self._behind[table][0])
        if table not in self._frames:
            raise ProjectError(f'The paper has no result table "{table}". {suggest(str(table), self._frames)}')
        rows = self._frames[table]()
        if unknown := [name for name in (*columns, *where) if name not in rows]:
            raise ProjectError(f'{table} has no column "{unknown[0]}". {suggest(str(unknown[0]), rows.columns)}')
        for name, wanted in where.items():
            matches = [label(cell) == label(wanted) for cell in rows[name].tolist()]
            if not any(matches):
                options = {label(cell) for cell in rows[name].dropna().tolist()}
                raise ProjectError(f"No row of {table} has {name} = {wanted}. {suggest(label(wanted), options)}")
            rows = rows[matches]
        if rows.empty:
            raise ProjectError(f"{table} has no rows.")
        return rows


def say(value: Any) -> str:
    """The words for a value that an author prints without a filter."""
    if isinstance(value, bool) or not isinstance(value, Real):
        return str(value)
    if not math.isfinite(value):
        return "[withheld]" if isinstance(value, Withheld) else "[not available]"
    is_year = value in range(1800, 2201)  # which takes no separator
    return label(value) if is_year else number(value)


def _is_year(name: str) -> bool:
    return name.lower() in ("year", "cohort") or name.lower().endswith("_year")


def _cell(rows: pd.DataFrame, column: str) -> Any:
    value = rows[column].tolist()[0]
    if pd.isna(value) is True:
        return WITHHELD if "withheld" in rows and rows["withheld"].iloc[0] else math.nan
    return value
