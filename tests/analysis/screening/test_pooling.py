"""Florida's two coasts, and dressed beside round weights."""

ESTIMATES = "YEAR,SUB_REG,ST,SP_CODE,MODE_FX,LANDING,LAND_VAR,ESTREL,ESTRLVAR\n" + "".join(
    f"{year},{coast},{state},1,{mode},100,9,50,9\n"
    for year in (2000, 2008)
    for coast, state in ((6, 12), (7, 12), (7, 1))
    for mode in (4, 5)
)
HAULS = """
    YEAR,NEGEAR,TRIPID,HAULNUM,OBSRFLAG,CATDISP,HAILWT,DRFLAG,NESPP4,FISHDISP
    2000,050,A,1,1,1,50,1,0120,100
    2000,050,A,1,1,0,5,2,0124,001
    2000,050,A,1,1,1,50,2,0511,100
    2000,050,A,1,1,0,5,2,0511,001
    """
CHOICES = {"both": "", "apart": 'by = ["sub_reg"]', "gulf": 'where = "sub_reg = 7"'}


def test_pooled_coasts_and_weights_and_their_clean_twins(bench):
    toml = '[sources.hauls]\nlayout = "northeast_observer"\nfiles = "hauls.csv"\n'
    for name, species in {"monkfish": "12", "butterfish": "51"}.items():
        toml += f'[analyses.{name}]\nmethod = "discard_ratios"\nobserver = "hauls"\nspecies = "{species}"\n'
    toml += '[sources.mrip]\nlayout = "mrip_estimates"\nfiles = "mrip.csv"\n'
    for name, choice in CHOICES.items():
        donor = "FROM mrip WHERE fleet = 'CHARTER BOAT'" + " AND sub_reg = 7" * (name == "gulf")
        toml += f"""[analyses.{name}]\nmethod = "proxy_discards"\nreliable_from = 2008\nratio_years = [2008, 2008]
            target = "SELECT * FROM mrip WHERE fleet = 'HEADBOAT'"\ndonor = "SELECT * {donor}"\n{choice}\n"""
    found = bench.check(toml, hauls=HAULS, mrip=ESTIMATES)
    codes = {name: {finding.code for finding in findings} for name, findings in found.items()}
    assert [name for name in CHOICES if "florida_coasts_pooled" in codes[name]] == ["both"]
    assert "dressed_and_round_weights" in codes["monkfish"]
    assert "dressed_and_round_weights" not in codes["butterfish"]
