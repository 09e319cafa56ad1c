from tests.projects import findings, sources


def test_an_implausible_value_reaches_only_the_analyses_that_read_it(bench):
    inputs = {"cod": 'landings = "landings"\nspecies = "cod"', "eel": 'landings = "landings"\nspecies = "eel"'}
    inputs["summed"] = 'landings = "SELECT year, sum(weight_kg) AS weight_kg FROM landings GROUP BY year"'
    toml = "".join(f'[analyses.{name}]\nmethod = "landings_summary"\n{given}\n' for name, given in inputs.items())
    rows = "year,species,weight_kg\n2020,cod,50\n2020,eel,-9\n2020,eel,4\n"
    project = bench.run(sources(landings="landings") + toml, landings=rows)
    assert [name for name in inputs if "implausible_value" in findings(project, name)] == ["eel", "summed"]
