import numpy as np
import pandas as pd


def analysis(name, settings="", intercepts="trips", catch="catch", species="porgy"):
    inputs = f'intercepts = """{intercepts}"""\ncatch = """{catch}"""\nspecies = "{species}"'
    return f'[analyses.{name}]\nmethod = "recreational_catch"\n{inputs}\n{settings}\n'


def survey():
    """Five years of two waves in two regions, each with six sampling units of four interviews of weight 10.

    Every unit lands 3 porgies of 2 kg and releases 1, so a year lands 720 with no variance. Its last interview is
    offshore and caught only a grunt.
    """
    levels = [range(2001, 2006), [3, 4], ["N", "S"], range(6), range(4)]
    rows = pd.MultiIndex.from_product(levels, names=["year", "wave", "region", "day", "angler"]).to_frame(index=False)
    rows = rows.assign(intercept_id=rows.index + 1, stratum_id=rows.region, psu_id=rows.region + rows.day.astype(str))
    trips = rows.assign(trip_weight=10, area=np.where(rows.angler == 3, "offshore", "inshore"))
    trips["fleet"] = np.where(rows.region == "N", "charter", "private")
    catch = rows.assign(species=np.where(rows.angler == 3, "grunt", "porgy"), catch_weight=10, landings_n=1)
    return trips, catch.assign(discards_n=1 * (rows.angler == 0), landings_kg=2)
