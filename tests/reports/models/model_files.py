"""Small model files of our own, and a project whose results go into them."""

import pandas as pd

from tests.projects import sources

# Two sexes. Trawl lands tonnes, with kept and discarded lengths; Anglers land fish; Survey has a normal error.
SS3 = """\
#C a comment with 1 2 3 and a caf\xe9
2000 #_StartYr
  2002\t#_EndYr
1
12
2
1
2 #_Nsexes
4 #_Nages
1
3 #_Nfleets
1 -1 1 1 0 Trawl # 1
1 -1 1 2 0 Anglers # 2
3 1 1 1 0 Survey # 3
-999 1 1 5 0.01
2000 1 1 10 0.1
2001 1 1 20 0.1 # checked
2002 1 1 30 0.2
2001 1 2 7 0.05
2002 1 2 8 0.05
-9999 0 0 0 0
1 1 0 0
2 0 0 0
3 1 -1 0
2001 10 3 4 1
-9999 1 1 1 1
2 #_N_fleets_with_discard
1 2 -1
2 3 0
2002 7 2 9 0.3
-9999 0 0 0 0
0
2 #_population bins of 1 cm from 20 to 30
1
20
30
1
{controls}
3
24 26 28
2001 3 1 3 2 9 1 1 1 1 1 1
2001 3 1 3 1 9 1 0 0 1 0 0
-9999 0 0 0 0 0 0 0 0 0 0 0
3
1 2 3
2
0.5 1.5 2.5 3.5 4.5
0.1 0.1 0.1 0.1 0.1
0.5 1.5 2.5 3.5 4.5
0.2 0.2 0.2 0.2 0.2
{controls}
3 #_Lbin_method
2001 7 -1 0 2 2 -1 -1 9 1 1 1 0 0 0
2001 7 1 1 2 2 24 25 9 1 1 1 0 0 0
-9999 0 0 0 0 0 0 0 0 0 0 0 0 0 0
0
0
0
0
0
0
999
""".format(controls="\n".join(["-1 0.0001 0 0 0 0 0.01"] * 3))

BAM = """\
#Starting and ending year of model
2000
2002
#Ages
3
1 2 3
#Length bins and their width
3
20
250 270 290
#Trap index
2000
2001
#Observed CPUE and CVs
1 2
0.3 0.3
#Starting and ending years
2000
2002
#Trawl landings (1000 lb whole weight) and CVs
#1 1 1
10 20 30
0.07 0.07 0.07
#Trawl lengths
1 # year
2001
9
90
0.2 0.3 0.5
#Trawl discards
2001
2002
#Observed discards (1000s) and CVs
5 6
0.05 0.05
#Parameters
0.2 0.1 0.5 -3
999
"""

REMOVALS = "year,value\n2000,10\n2001,45.359237\n2002,30\n2003,40\n"
FISH = """\
year,trip_id,sex,length_mm,count,age
2002,a,F,245,3,0
2002,b,F,275,1,2
2002,b,M,255,1,1
2002,c,M,315,1,7
"""
FINE = 'fish = "fish"\nbins = { first_mm = 205, last_mm = 325, width_mm = 10 }'
ANALYSES = f"""
[analyses.total]
method = "total_catch"
components = {{ all = "removals" }}

[analyses.holed]
method = "total_catch"
components = {{ all = "SELECT * FROM removals WHERE year IN (2000, 2002)" }}

[analyses.rec]
method = "proxy_discards"
target = "headboat"
donor = "headboat"
reliable_from = 2002
approach = "donor_rate"

[analyses.survey]
method = "survey_index"
tows = "tows"
catch = "catch"
strata = "strata"
species = "cod"
by = ["season"]
bootstrap = 0

[analyses.comps]
method = "compositions"
{FINE}

[analyses.sexes]
method = "compositions"
by = ["sex"]
{FINE}

[analyses.coarse]
method = "compositions"
fish = "fish"
bins = {{ first_mm = 250, last_mm = 310, width_mm = 30 }}
plus_group = 2

[analyses.at_length]
method = "age_at_length"
{FINE}
"""


def build(bench):
    weights = {"fall": (1, 3), "spring": (4, 6)}
    tows = pd.DataFrame(
        {"tow_id": f"{season}{n}", "year": 2002, "season": season, "stratum": 1, "weight_kg": weight}
        for season, pair in weights.items()
        for n, weight in enumerate(pair)
    )
    (bench.folder / "small.ss").write_bytes(SS3.encode("latin-1"))
    (bench.folder / "small.dat").write_text(BAM)
    kinds = sources(removals="table", fish="fish", headboat="catch_estimates")
    return bench.run(
        kinds + sources(tows="tows", catch="tow_catch", strata="strata") + ANALYSES,
        removals=REMOVALS,
        fish=FISH,
        headboat="year,landings_n,discards_n,landings_var,discards_var\n2002,2000,4000,0,160000\n2003,1000,500,0,0\n",
        tows=tows,
        catch=tows.assign(species="cod"),
        strata="stratum,area_km2\n1,10\n",
    )
