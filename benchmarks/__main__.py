"""Runs the benchmarks named on the command line, or all of them, and prints a Markdown table.

A benchmark is a module here with `write_project(folder, scale)`. Its peers are the scripts peers/NAME_*.R and .py.
Each writes peer.csv, which must equal the rows of the module's `ANSWER` within its `TOLERANCE`.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

import pandas as pd

import fishhouse
from benchmarks.measure import Cost, disagreement, measure

HERE = Path(__file__).parent
FISHHOUSE = Path(sys.executable).with_name("fishhouse")
INTERPRETERS = {".R": shutil.which("Rscript"), ".py": os.environ.get("PEER_PYTHON", sys.executable)}
WORK = (
    *("cpue_index", "mixed_index", "loading", "survey_index", "delay_difference", "recreational_domains"),
    *("recreational_catch", "landings_summary", "compositions", "discard_ratios", "catch_at_age"),
)
USUAL_SCALE = {
    **dict.fromkeys(("cpue_index", "mixed_index", "survey_index", "delay_difference"), 1.0),
    **dict.fromkeys(("recreational_catch", "landings_summary", "compositions", "discard_ratios", "life_history"), 0.1),
    "catch_at_age": 0.2,
    "yearly_series": 1.0,
}
"""An ordinary analysis's share of each benchmark's size."""
RELEASED_EXAMPLES = (
    "butterfish",
    "catch_at_age",
    "compositions",
    "headboat",
    "observer_discards",
    "proxy_discards",
    "survey",
)

Row = tuple[object, ...]


def fresh_run(name: str, folder: Path, scale: float = 1, *method: str) -> Cost:
    folder.mkdir()
    import_module(f"benchmarks.{name}").write_project(folder, scale, *method)
    return measure([FISHHOUSE, "run", "--project", folder], remove=[folder / "warehouse.duckdb", folder / ".fishhouse"])


def against_peers(name: str, scratch: Path) -> Iterator[Row]:
    benchmark, folder = import_module(f"benchmarks.{name}"), scratch / name
    ours = fresh_run(name, folder)
    yield name, ours, "", "", "", ""
    for script in sorted((HERE / "peers").glob(f"{name}_*")):
        if script.suffix not in INTERPRETERS:
            continue
        if not INTERPRETERS[script.suffix]:
            yield "", "", script.name, "needs R: apt-get install r-base-core r-cran-survey r-cran-glmmtmb", "", ""
            continue
        theirs = measure([INTERPRETERS[script.suffix], script, folder], remove=[folder / "peer.csv"])
        apart = disagreement(fishhouse.Project(folder).sql(benchmark.ANSWER), pd.read_csv(folder / "peer.csv"))
        if apart > benchmark.TOLERANCE:
            raise SystemExit(f"{script.name} disagrees with Fishhouse by {apart:.2g}.")
        yield "", "", script.name, theirs, f"{theirs.seconds / ours.seconds:.2f}", f"{apart:.0e}"


def ten_times(scratch: Path) -> Iterator[Row]:
    """A benchmark with `ANALYSES` serves several methods."""
    for name, scale in USUAL_SCALE.items():
        for method in [(one,) for one in getattr(import_module(f"benchmarks.{name}"), "ANALYSES", ())] or [()]:
            label = method[0] if method else name
            usual, large = (fresh_run(name, scratch / f"{label}_{times}", scale * times, *method) for times in (1, 10))
            yield (
                f"{label}, ten times the size",
                large,
                "the usual size",
                usual,
                f"1/{large.seconds / usual.seconds:.1f}",
                "",
            )


def many_mixed(scratch: Path) -> Iterator[Row]:
    yield "mixed_index, 200,000 trips", fresh_run("mixed_index", scratch / "large", 5), "", "", "", ""


def start_up(scratch: Path) -> Iterator[Row]:
    for label, names in {"the first seven examples": RELEASED_EXAMPLES, "every example": ("all",)}.items():
        project = ["--project", folder := scratch / names[0]]
        examples = [word for name in names for word in ("--example", name)]
        subprocess.run([FISHHOUSE, "init", str(folder), *examples], check=True, capture_output=True)
        yield f"{label}, papers included", measure([FISHHOUSE, "run", "--force", *project]), "", "", "", ""
    commands = {
        "--help": ["--help"],
        "a small query": ["sql", "SELECT year, value FROM survey_weight.annual", *project],
        "a refresh with nothing to do": ["run", *project],
    }
    for label, arguments in commands.items():
        yield label, measure([FISHHOUSE, *arguments]), "", "", "", ""


def main(names: list[str]) -> None:
    others = {"many_mixed": many_mixed, "ten_times": ten_times, "start_up": start_up}
    if unknown := set(names) - {*WORK, *others}:
        raise SystemExit(f"No benchmark {', '.join(unknown)}. Choose from {', '.join([*WORK, *others])}.")
    print("| work | Fishhouse | peer | its cost | its time over ours | answers differ by |\n" + "|---" * 6 + "|")
    for name in names or [*WORK, *others]:
        with tempfile.TemporaryDirectory() as scratch:
            for row in others[name](Path(scratch)) if name in others else against_peers(name, Path(scratch)):
                print("|", " | ".join(map(str, row)), "|", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
