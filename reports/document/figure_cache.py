"""Figures kept between runs, by what they show, so that editing a sentence draws nothing again."""

import hashlib
import io
import os
import pickle
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any

import matplotlib
import numpy as np
import pandas as pd

from fishhouse import analysis, common, reports
from fishhouse.common.progress import track
from fishhouse.reports.document import fonts
from fishhouse.reports.document.blocks import FigureBlock
from fishhouse.reports.kit.names import NAMING
from fishhouse.reports.kit.results import Results

PNG_END = b"IEND\xaeB`\x82"


def pictures(figures: Sequence[FigureBlock], folder: Path) -> Iterator[tuple[str, bytes]]:
    """Each figure's file name and PNG. Afterwards `folder` holds these pictures and no others."""
    kept = set()
    for figure in track(figures, "Drawing figures", len(figures)):
        path = folder / f"{digest}.png" if (digest := _digest(figure)) else None
        png = b""
        with suppress(OSError):
            png = path.read_bytes() if path else b""
        if not png.endswith(PNG_END):
            png = figure.paint(figure.width, figure.height)
            if path:
                _keep(png, path)
        kept.add(path)
        yield figure.file, png
    for path in set(folder.glob("*")) - kept:
        with suppress(OSError):
            path.unlink()


def _keep(png: bytes, path: Path) -> None:
    """A cache that cannot be written only makes the next run slower."""
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        (part := path.with_suffix(f".{os.getpid()}")).write_bytes(png)
        part.replace(path)


def _digest(figure: FigureBlock) -> str | None:
    """Of the code and all the values that draw a figure. None if some value cannot be told from another."""
    pickler = _Content(content := io.BytesIO())
    pickler.fast = True  # equal values give equal bytes, whether or not they are one object
    try:
        pickler.dump((_software(), NAMING.get(), figure.paint, round(figure.width, 2), round(figure.height, 2)))
    except (pickle.PicklingError, TypeError, ValueError, AttributeError, RecursionError):
        return None
    return hashlib.sha256(content.getbuffer()).hexdigest()[:32]


class _Content(pickle.Pickler):
    """Writes what a value holds, never to be read back."""

    def persistent_id(self, obj: Any) -> Any:
        if isinstance(obj, float):  # the last digits of a sum depend on the order in which DuckDB's threads end
            return f"{obj:.10g}"
        return sorted(map(repr, obj)) if isinstance(obj, set | frozenset) else None

    def reducer_override(self, obj: Any) -> Any:
        held: tuple[Any, ...]
        if isinstance(obj, FunctionType) and "<" in obj.__qualname__:
            closure = [cell.cell_contents for cell in obj.__closure__ or ()]
            held = obj.__module__, obj.__code__, closure, obj.__defaults__, obj.__kwdefaults__
        elif isinstance(obj, CodeType):
            held = obj.co_code, obj.co_consts, obj.co_names
        elif isinstance(obj, pd.DataFrame):
            held = obj.index.tolist(), obj.columns.tolist(), obj.dtypes.tolist(), obj.to_numpy(object).tolist()
        elif isinstance(obj, pd.Series):
            held = (obj.to_frame(),)
        elif isinstance(obj, np.ndarray):
            held = obj.shape, obj.tolist()
        elif isinstance(obj, Results):
            held = obj.settings.model_dump_json(), [obj.table(name) for name in obj.tables], obj.findings
        else:
            return NotImplemented
        return tuple, (held,)


@cache
def _software() -> str:
    digest = hashlib.sha256(f"{matplotlib.__version__} {fonts.families()}".encode())
    for root in (root for package in (analysis, common, reports) for root in package.__path__):
        for path in sorted(path for path in Path(root).rglob("*") if path.suffix in (".py", ".mplstyle", ".npz")):
            digest.update(path.read_bytes())
    return digest.hexdigest()
