"""What ageing_error gives an assessment model."""

from collections.abc import Iterator

from fishhouse.reports.export.inputs import AtAge
from fishhouse.reports.kit.results import Results

LEAST_SD = 0.001
"""A model divides by the SD, so this stands for no error at all."""


def model_inputs(results: Results) -> Iterator[AtAge]:
    frame = results.table("sd_at_age")
    notes = ["Readings are taken to be unbiased."]
    if (frame.sd < LEAST_SD).any():
        notes.append(f"An SD below {LEAST_SD} is raised to that.")
    frame = frame[[*results.by, "age"]].assign(value=frame.sd.clip(lower=LEAST_SD))
    yield AtAge(kind="ageing_error", title="Ageing error", frame=frame, notes=notes)
