"""What recreational_catch gives an assessment model."""

from collections.abc import Iterator

from fishhouse.reports.export.inputs import Series
from fishhouse.reports.kit.results import Results


def model_inputs(results: Results) -> Iterator[Series]:
    annual = results.table("annual")
    in_fish = annual.assign(lower_bound=annual.is_partial)
    landings = in_fish.assign(value=annual.landings_n, cv=annual.landings_pse / 100)
    yield Series(kind="catch", title="Landings", unit="fish", frame=landings)
    if annual.value.notna().any():
        yield Series(kind="catch", title="Landed weight", unit="tonnes", frame=annual)
    if annual.discards_n.notna().any():
        discards = in_fish.assign(value=annual.discards_n, cv=annual.discards_pse / 100)
        notes = ["These are all fish released, whether or not they lived."]
        yield Series(kind="discards", title="Discards", unit="fish", frame=discards, notes=notes)
