"""What proxy_discards gives an assessment model."""

from collections.abc import Iterator

from fishhouse.reports.export.inputs import Series
from fishhouse.reports.kit.results import Results


def model_inputs(results: Results) -> Iterator[Series]:
    annual = results.table("annual")
    notes = [f"Years before {results.settings.reliable_from} are proxies. Live and dead discards are together."]
    yield Series(kind="discards", title="Discards", unit="fish", frame=annual, notes=notes)
    landings = annual.assign(value=annual.landings, cv=annual.landings_cv)
    yield Series(kind="catch", title="Landings", unit="fish", frame=landings)
