"""Times whole processes and checks that their answers agree."""

import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

REPEAT_UNDER_S = 15


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        memory = f", {self.megabytes:,.0f} MB" if self.megabytes else ""
        return f"{self.seconds:.{2 if self.seconds < 10 else 1}f} s{memory}"


def measure(command: Sequence[object], remove: Sequence[Path] = ()) -> Cost:
    """The median of three runs, or one run if it is long. `remove` lists the paths to delete before each."""
    costs: list[Cost] = []
    while len(costs) < 3 and not (costs and costs[0].seconds > REPEAT_UNDER_S):
        for path in remove:
            shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)
        costs.append(_run([str(word) for word in command]))
    return sorted(costs, key=lambda cost: cost.seconds)[len(costs) // 2]


def _run(command: list[str]) -> Cost:
    """Memory is the sum of the peaks of the process and its children, which only Linux reports."""
    peaks: dict[int, float] = {}
    with tempfile.TemporaryFile() as said:
        start, process = time.perf_counter(), subprocess.Popen(command, stdout=said, stderr=said)
        while process.poll() is None:
            peaks |= dict(_peaks(process.pid))
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.02)
        seconds = time.perf_counter() - start
        if process.returncode:
            said.seek(0)
            raise SystemExit(f"{' '.join(command)} failed:\n{said.read().decode()[-2000:]}")
    living_together = sorted(peaks.values())[-2:]  # a compiler's many short children do not add up
    return Cost(seconds, sum(living_together))


def _peaks(pid: int) -> Iterator[tuple[int, float]]:
    with suppress(OSError):
        for line in Path(f"/proc/{pid}/status").read_text().splitlines():
            if line.startswith("VmHWM"):
                yield pid, int(line.split()[1]) / 1024
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            for child in children.read_text().split():
                yield from _peaks(int(child))


def disagreement(ours: pd.DataFrame, theirs: pd.DataFrame) -> float:
    """The largest relative difference between two answers whose first columns are their keys."""
    ours, theirs = (frame.sort_values(list(ours)).reset_index(drop=True)[list(ours)] for frame in (ours, theirs))
    numbers = list(ours.select_dtypes("number"))
    labels_match = ours.drop(columns=numbers).astype(str).equals(theirs.drop(columns=numbers).astype(str))
    if len(ours) != len(theirs) or not labels_match or not ours.isna().equals(theirs.isna()):
        return np.inf
    a, b = ours[numbers].to_numpy(float), theirs[numbers].to_numpy(float)
    return float(np.nanmax(np.abs(a - b) / np.maximum(np.abs(b), 1e-12)))
