"""The Stock Synthesis data file of an earlier assessment of the simulated stock, for the workshop to update."""

import pandas as pd

LAST_YEAR, OLDEST = 2019, 20
LENGTH_BINS_CM, AGE_BINS = range(20, 95, 5), range(1, 16)
CONTROLS = ["0 0.0001 0 0 0 0 1"] * 3


def data_file(truth: pd.DataFrame) -> str:
    """Its removals are a few percent off the truth. It had no indices or compositions."""
    old = truth.loc[:LAST_YEAR]
    lines = [
        "#C SIMULATED DATA: the last assessment of the workshop example",
        f"{old.index[0]} #_StartYr\n{LAST_YEAR} #_EndYr\n1 #_Nseas\n12 #_months/season\n2 #_Nsubseasons",
        f"1 #_spawn_month\n1 #_Nsexes\n{OLDEST} #_Nages\n1 #_Nareas\n3 #_Nfleets",
        "#_type timing area units need_catch_mult name",
        "1 -1 1 1 0 Commercial\n1 -1 1 2 0 Recreational\n3 1 1 1 0 Survey",
        "#_year seas fleet catch catch_se",
        *(f"{year} 1 1 {0.98 * value:.1f} 0.05" for year, value in old.landings_mt.items()),
        *(f"{year} 1 2 {0.9 * value / 1000:.1f} 0.15" for year, value in old.angler_landings_n.items()),
        "-9999 0 0 0 0\n#_fleet units errtype SD_report\n1 0 0 0\n2 0 0 0\n3 1 0 0",
        "#_year month fleet obs stderr\n-9999 1 1 1 1",
        "2 #_N_fleets_with_discard\n1 1 -2\n2 3 -2\n#_year month fleet obs stderr",
        *(f"{year} 7 1 {1.1 * value:.1f} 0.3" for year, value in old.discards_mt.items()),
        "-9999 0 0 0 0\n0 #_use_meanbodysize",
        "2 #_population_bins\n1\n5\n120\n1 #_use_lengths",
        *CONTROLS,
        f"{len(LENGTH_BINS_CM)} #_N_LengthBins\n{' '.join(map(str, LENGTH_BINS_CM))}",
        f"#_year month fleet sex part Nsamp datavector\n-9999{' 0' * (5 + len(LENGTH_BINS_CM))}",
        f"{len(AGE_BINS)} #_N_age_bins\n{' '.join(map(str, AGE_BINS))}\n1 #_N_ageerror_definitions",
        " ".join(str(age + 0.5) for age in range(OLDEST + 1)),
        " ".join(["0.001"] * (OLDEST + 1)),
        *CONTROLS,
        "3 #_Lbin_method\n#_year month fleet sex part ageerr Lbin_lo Lbin_hi Nsamp datavector",
        f"-9999{' 0' * (8 + len(AGE_BINS))}",
        "0 #_mean_size_at_age\n0 #_environment\n0 #_size_frequencies\n0 #_tags\n0 #_morphs\n0 #_priors\n999",
    ]
    return "\n".join([*lines, ""])
