import pytest

from fishhouse.common.errors import DataError
from tests.projects import exclusions, sources, warnings

FISH = """
    year,species,length_mm,age,weight_kg
    2001,cod,300,1,0.27
    2001,cod,400,2,0.64
    2001,cod,500,3,1.25
    2001,hake,300,4,0.1
    2001,,300,4,0.1
    """
METHODS = {
    "growth": 'models = "length_weight"',
    "catch_at_age": 'aged = "fish"',
    "compositions": "bins = { first_mm = 300, last_mm = 500, width_mm = 100 }",
}


def analysis(method, settings=""):
    return f'[analyses.{method}]\nmethod = "{method}"\nfish = "fish"\n{METHODS[method]}\n{settings}\n'


@pytest.mark.parametrize("method", METHODS)
def test_several_species_are_refused_with_the_fix(bench, method):
    with pytest.raises(DataError, match=r'fish holds 2 species \(cod and hake\). Name one with species = "cod"'):
        bench.run(sources(fish="fish") + analysis(method), fish=FISH)


def test_the_species_is_picked_and_the_other_rows_are_counted(bench):
    toml = sources(fish="fish") + "".join(analysis(method, 'species = "cod"') for method in METHODS)
    project = bench.run(toml, fish=FISH)
    for method in METHODS:
        found = exclusions(project, method)
        assert (found["fish", "another species"], found["fish", "blank species"]) == (1, 1)
        assert project.sql(f"FROM {method}.samples").fish.tolist() == [3]
    assert project.sql("FROM growth.parameters WHERE parameter = 'b'").estimate[0] == pytest.approx(3)
    assert project.sql("FROM catch_at_age.key WHERE length_mm = 300 AND age = 1").probability[0] == 1


@pytest.mark.parametrize("settings", ['by = "species"', "where = \"species = 'cod'\""])
def test_a_key_is_never_made_from_several_species(bench, settings):
    with pytest.raises(DataError, match="aged holds 2 species"):
        bench.run(sources(fish="fish") + analysis("catch_at_age", settings), fish=FISH)


def test_inputs_that_each_name_another_species_are_warned_of(bench):
    toml = sources(fish="fish", aged="fish") + analysis("compositions", "aged = 'aged'\nwhere = \"species = 'cod'\"")
    project = bench.run(toml, fish=FISH, aged="year,species,length_mm,age\n2001,73,300,1\n")
    assert "different species (cod in fish; 73 in aged)" in warnings(project, "compositions")
