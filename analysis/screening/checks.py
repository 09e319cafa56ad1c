"""The checks that every analysis gets. Each picks the inputs that it bears on by their kinds and columns."""

from fishhouse.analysis.screening.false_amounts import find_doubled_rows, find_nines
from fishhouse.analysis.screening.fish_checks import find_odd_sizes
from fishhouse.analysis.screening.joins import find_unknown_catch
from fishhouse.analysis.screening.labels import (
    find_sex_codes,
    find_spellings,
    find_stage_codes,
    find_unmet_fish,
    refuse_unmet_strata,
)
from fishhouse.analysis.screening.lost_years import find_lost_years, find_split_cruises
from fishhouse.analysis.screening.pooling import find_pooled_records
from fishhouse.analysis.screening.renamed import find_renamed_species
from fishhouse.analysis.screening.sums import find_blanks_in_sums
from fishhouse.analysis.screening.units.parts import find_cvs_in_percent, find_other_units
from fishhouse.analysis.screening.units.yardsticks import find_catch_in_pounds

BEFORE = (
    refuse_unmet_strata,
    find_unknown_catch,
    find_unmet_fish,
    find_spellings,
    find_sex_codes,
    find_stage_codes,
    find_renamed_species,
    find_split_cruises,
    find_odd_sizes,
    find_pooled_records,
    find_other_units,
    find_catch_in_pounds,
    find_cvs_in_percent,
    find_nines,
    find_doubled_rows,
    find_blanks_in_sums,
)
"""Of the inputs, before the method runs. `fishhouse check` runs these too."""
AFTER = (find_lost_years,)
"""Of what the method made of them."""
