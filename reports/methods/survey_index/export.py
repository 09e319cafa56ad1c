"""What survey_index gives an assessment model."""

from collections.abc import Iterator

from fishhouse.reports.export.inputs import Composition, Series
from fishhouse.reports.kit.results import Results
from fishhouse.reports.methods.survey_index.terms import terms_of


def model_inputs(results: Results) -> Iterator[Series | Composition]:
    terms, keys = terms_of(results.settings), [*results.by, "year"]
    yield Series(kind="index", title=f"Survey index of {terms.species}", unit=terms.unit, frame=results.table("annual"))
    samples = results.table("fish_samples")
    lengths, ages = (results.table(table).merge(samples, on=keys) for table in ("at_length", "at_age"))
    yield Composition(
        kind="lengths",
        title="Survey length compositions, with tows as trips",
        frame=lengths.assign(
            bin=lengths.length_mm, amount=lengths.value, fish=lengths.measured_fish, trips=lengths.measured_tows
        ),
        width_mm=results.settings.class_mm,
    )
    yield Composition(
        kind="ages",
        title="Survey age compositions, with tows as trips",
        frame=ages.assign(bin=ages.age, amount=ages.value, fish=ages.aged_fish, trips=ages.aged_tows),
        plus_group=results.settings.plus_group,
    )
