"""Vectors by age, for Stock Synthesis's ageing error and control file, and for the Beaufort Assessment Model."""

from collections.abc import Iterator, Sequence

from fishhouse.analysis.engine.groups import split
from fishhouse.common.errors import DataError
from fishhouse.common.phrases import in_group
from fishhouse.reports.export.inputs import AtAge
from fishhouse.reports.export.model_text import comment, numbers
from fishhouse.reports.export.options import Options

SS3_READS = {
    "ageing_error": "A definition is a row of mean ages and a row of SDs, for ages 0 to Nages.",
    "natural_mortality": "For the control file, with natM_type 3: ages 0 to Nages.",
    "maturity": "For the control file, with maturity_option 3: ages 0 to Nages.",
}


def lines(source: AtAge, by: Sequence[str], options: Options) -> Iterator[str]:
    separator = " " if options.format == "ss3" else "\t"
    yield comment(f"{source.title}. {SS3_READS[source.kind] * (options.format == 'ss3')}")
    for group, rows in split(source.frame.sort_values("age"), list(by)):
        values = rows.set_index("age").value
        if options.ages:
            first, last = options.ages
            if first < values.index[0] or last > values.index[-1]:
                raise DataError(f"{source.title}: the estimates are for ages {values.index[0]} to {values.index[-1]}.")
            values = values.loc[first:last]
        if values.isna().any():
            yield comment(f"Left out{in_group(group)}: some ages are withheld or have no estimate.")
            continue
        yield comment(f"Ages {values.index[0]} to {values.index[-1]}{in_group(group)}")
        if source.kind == "ageing_error" and options.format == "ss3":
            yield numbers(values.index + 0.5)
        yield numbers(values, separator)
