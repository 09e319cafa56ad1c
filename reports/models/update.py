"""Writing a model's updated data file, with a summary of what changed."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fishhouse.common.errors import DataError, FishhouseError
from fishhouse.common.progress import log
from fishhouse.reports.export.export import cautions
from fishhouse.reports.kit.results import Release
from fishhouse.reports.models.admb_text import Text
from fishhouse.reports.models.bam import BamUpdate
from fishhouse.reports.models.estimates import Estimates
from fishhouse.reports.models.settings import Model
from fishhouse.reports.models.ss3 import Ss3Update
from fishhouse.reports.models.summary import summary
from fishhouse.reports.paper.settings import file_stem


def open_model(name: str, model: Model, folder: Path) -> Ss3Update | BamUpdate:
    """Reads the old file, which also checks it."""
    [path] = model.files(name, folder)
    with _at(f"[models.{name}] file"):
        return (Ss3Update if model.format == "ss3" else BamUpdate)(Text(path.read_bytes(), model.file))


def write_model(release: Release, name: str, model: Model, folder: Path, out: Path) -> list[Path]:
    """Write a model of the project in `folder` under `out`, and list the files written."""
    update = open_model(name, model, folder)
    end_year = model.end_year or update.end_year
    with _at(f"[models.{name}]"):
        if end_year <= update.start_year:
            raise DataError(f"end_year is {end_year}, and the model starts in {update.start_year}.")
        if end_year != update.end_year:
            update.move_end(end_year)
    changes = []
    for number, entry in enumerate(model.data, start=1):
        with _at(f"[models.{name}] data, entry {number} ({entry.block} from {entry.analysis})"):
            results = release.results(entry.analysis)
            origin = f"from {entry.analysis}" + ", SIMULATED DATA" * results.simulated
            changes.append(update.replace(Estimates(results, entry, range(update.start_year, end_year + 1)), origin))
    warnings = [f"{change.title}: {said}" for change in changes for said in change.warnings]
    warnings += update.warnings(end_year)
    for warning in warnings:
        log.warning(f"model {name}: {warning}")
    about = [f"{analysis}: {said}" for analysis in model.analyses for said in cautions(release.results(analysis))]
    moved = f" The last year moves from {update.end_year} to {end_year}." * (end_year != update.end_year)
    data = out / file_stem(name) / Path(model.file).name
    report = data.with_name(f"{data.stem}_changes.txt")
    data.parent.mkdir(parents=True, exist_ok=True)
    data.write_bytes(update.text.content())
    report.write_text(summary(f"Changes against {model.file}.{moved}", warnings, about, changes), encoding="utf-8")
    return [data, report]


@contextmanager
def _at(place: str) -> Iterator[None]:
    try:
        yield
    except FishhouseError as error:
        raise type(error)(f"{place}: {error}") from None
