import numpy as np
import pandas as pd
import pytest

from fishhouse.analysis.methods.compositions.settings import Settings
from fishhouse.common.errors import DataError
from tests.bench import Bench
from tests.projects import SHARED, exclusions, findings, needs_shared_data, sources, warnings

FISH = """
    year,region,trip_id,trip_landed_kg,length_mm,length_type,count,age,fleet
    2001,NC,a,100,245,FORK,3,0,line
    2001,NC,a,100,264.9,fork,1,1.7,line
    2001,NC,b,300,255,FORK,2,-1,line
    2001,NC,c,,300,TOTAL,1,,line
    2001,SC,d,50,100,FORK,1,10,line
    2001,SC,d,50,900,FORK,1,14,line
    2001,GA,e,10,250,FORK,11,,trap
    2002,NC,f,10,250,FORK,1,2,line
    2001,NC,b,300,,FORK,1,3,line
    2001,NC,b,300,0,FORK,1,,line
    2001,NC,b,300,9999,FORK,1,,line
    2001,NC,b,300,1000,FORK,1,,line
    2001,NC,b,300,250,FORK,0,,line
    2001,NC,b,300,250,STANDARD,1,,line
    2001,NC,b,300,250,,1,,line
    2001,,b,300,250,FORK,1,,line
    ,NC,b,300,250,FORK,1,,line
    """
LANDINGS = """
    year,region,weight_kg,fleet
    2001,NC,100,line
    2001,NC,200,line
    2001,NC,,line
    2001,SC,100,line
    2001,FL,600,line
    """
SOURCES = sources(fish="fish", landings="landings")
BINS = "bins = { first_mm = 240, last_mm = 270, width_mm = 10 }"
STANDARD = f'{BINS}\nlength_type = "Fork"\nconvert = {{ total = [0, 0.9] }}\nlength_range_mm = [100, 1000]\n'
REPEATED = "SELECT * REPLACE (count * (length_mm % 7 + 1) AS count) FROM staging.fish"
CUBE = 'length_weight = { a = 1e-5, b = 3, length = "cm", weight = "kg" }\n'


def analysis(name, settings, fish="fish", landings="landings"):
    given = f'landings = "{landings}"' if landings else ""
    return f'[analyses.{name}]\nmethod = "compositions"\nfish = "{fish}"\n{given}\n{settings}\n'


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    analyses = (
        analysis("plain", STANDARD + "plus_group = 10\nmin_fish = 5\nmin_trips = 3")
        + analysis("catch", STANDARD + CUBE + 'trip_weighting = "catch"')
        + analysis("expand", STANDARD + 'trip_weighting = "expand"')
        + analysis("sampled", STANDARD + 'sample_weight = "if(year = 2002, 0, trip_landed_kg)"', landings=None)
        + analysis("within", STANDARD + CUBE + 'trip_weighting = "catch"\nsample_weight = "length_mm % 7 + 1"')
        + analysis("repeated", STANDARD + CUBE + 'trip_weighting = "catch"', fish=REPEATED)
        + analysis("grouped", STANDARD + 'by = ["fleet", "region"]')
        + analysis("by_vessel", STANDARD + 'by = "vessel"', fish="SELECT * REPLACE ('V' AS vessel) FROM staging.fish")
        + analysis("own_ages", STANDARD + 'aged = "FROM staging.fish WHERE trip_id <> \'d\'"\nwhere = "year = 2001"')
    )
    numbers_only = ("expand", "within", "repeated", "grouped", "by_vessel")
    bench = Bench(tmp_path_factory.mktemp("compositions"))
    return bench.run(SOURCES + analyses, numbers_only=numbers_only, fish=FISH, landings=LANDINGS)


def column(project, table, name, where="year = 2001"):
    return list(project.sql(f"FROM {table} WHERE {where} ORDER BY ALL")[name])


def test_halves_go_up_and_the_end_bins_take_all_beyond(project):
    assert column(project, "plain.lengths", "nominal") == pytest.approx(np.array([1, 14, 3, 2]) / 20)


def test_regions_weigh_their_share_of_the_sampled_landings(project):
    north, south = np.array([0, 3, 3, 1]) / 7, np.array([1, 0, 0, 1]) / 2
    assert column(project, "plain.lengths", "weighted") == pytest.approx(0.75 * north + 0.25 * south)
    assert column(project, "plain.coverage", "covered_pct") == [40]


def test_a_year_without_landings_has_only_a_nominal_composition(project):
    for table in ("plain.lengths", "plain.ages"):
        assert np.isnan(column(project, table, "weighted", "year = 2002")).all()
        assert sum(column(project, table, "nominal", "year = 2002")) == 1


def test_catch_weighting_and_landings_in_number(project):
    # Trip c has no catch of its own, and gets 200 kg.
    north, south = np.array([0, 300, 100 + 600, 200]) / 1200, np.array([1, 0, 0, 1]) / 2
    north_kg = 1e-5 * (3 * 24.5**3 + 26.49**3 + 2 * 25.5**3 + 27**3) / 7
    south_kg = 1e-5 * (10**3 + 90**3) / 2
    landed = np.array([300 / north_kg, 100 / south_kg])
    assert column(project, "catch.lengths", "weighted") == pytest.approx(landed @ [north, south] / landed.sum())
    assert column(project, "catch.coverage", "sampled_pct") == pytest.approx([(7 * north_kg + 2 * south_kg) / 10])


def test_expanding_raises_each_sample_to_its_catch(project):
    shares = column(project, "expand.region_lengths", "proportion", "year = 2001 AND region = 'NC'")
    assert shares == pytest.approx(np.array([0, 75, 25 + 300, 200]) / 600)


def test_chih_weights_and_the_plus_group(project):
    # Each aged bin has one age, so the ages take the bins' weights: 250 is age 0, 260 age 1, and the rest 10+.
    ages = project.sql("FROM plain.ages WHERE year = 2001 ORDER BY age")
    assert list(ages.age) == list(range(11))
    assert list(ages.nominal[[0, 1, 10]]) == pytest.approx([3 / 6, 1 / 6, 2 / 6])
    assert list(ages.weighted[[0, 1, 10]]) == pytest.approx([9 / 28, 9 / 28, 10 / 28])
    assert column(project, "catch.ages", "age")[-1] == 14


def test_aged_fish_of_their_own_leave_some_lengths_unaged(project):
    assert column(project, "own_ages.ages", "weighted") == pytest.approx([0.5, 0.5, 0])
    assert column(project, "own_ages.age_effects", "unaged_pct") == pytest.approx([100 * 10 / 28])
    assert "ages but no lengths to weight them in 2002" in warnings(project, "own_ages")


def test_the_effect_of_weighting(project):
    change = np.array([3.5, 9, 9, 6.5]) / 28 - np.array([1, 14, 3, 2]) / 20
    effect = project.sql("FROM plain.length_effects WHERE year = 2001").iloc[0]
    assert (effect.moved_pct, effect.change_mm) == pytest.approx(
        (50 * abs(change).sum(), change @ [240, 250, 260, 270])
    )


def test_sample_sizes_are_flagged_for_lengths_and_ages_apart(project):
    sizes = project.sql("FROM plain.sample_sizes ORDER BY year")
    assert sizes.to_numpy().tolist() == [[2001, 20, 5, 6, 2, True, False], [2002, 1, 1, 1, 1, False, False]]
    assert column(project, "plain.samples", "fish") == [11, 7, 2]


def test_every_unusable_row_is_counted(project):
    assert exclusions(project, "plain") == {
        ("fish", "blank year"): 1,
        ("fish", "blank length"): 1,
        ("fish", "impossible length"): 2,
        ("fish", "length outside length_range_mm"): 1,
        ("fish", "zero or negative count"): 1,
        ("fish", "no conversion for the length type STANDARD"): 1,
        ("fish", "blank length type"): 1,
        ("fish", "blank region"): 1,
        ("aged", "negative age"): 1,
        ("landings", "blank weight"): 1,
        ("landings", "landings without length samples"): 1,
    }


def test_unmatched_samples_and_landings_are_named(project):
    found = findings(project, "plain")
    assert "They hold 11 fish" in found["samples_without_landings"].message
    places = {"samples_without_landings": "GA", "landings_without_samples": "FL", "landings_weigh_too_little": "NC"}
    for code, region in places.items():
        assert (list(found[code].years), list(found[code].groups)) == ([2001], [region])
    assert list(found["lengths_only_nominal"].years) == [2002]
    assert {"small_composition_samples", "lengths_beyond_bins"} & found.keys() == {"small_composition_samples"}
    assert findings(project, "catch")["trips_without_catch"].level == "caveat"


def test_sampling_weights_need_no_landings_and_pool_the_regions(project):
    # Trips a, b, d and e weigh 100, 300, 50 and 10 a fish. The fish of trip c has no weight.
    assert column(project, "sampled.lengths", "weighted") == pytest.approx(np.array([50, 710, 700, 50]) / 1510)
    assert column(project, "sampled.lengths", "nominal") == pytest.approx(np.array([1, 15, 3, 1]) / 20)
    assert exclusions(project, "sampled")["fish", "blank sampling weight"] == 1
    assert exclusions(project, "sampled")["fish", "zero or negative sampling weight"] == 1


def test_with_landings_a_sampling_weight_counts_as_so_many_fish(project):
    for table in ("lengths", "ages"):
        weighted = [column(project, f"{name}.{table}", "weighted") for name in ("within", "repeated")]
        assert weighted[0] == pytest.approx(weighted[1])
    assert column(project, "within.lengths", "weighted") != pytest.approx(column(project, "catch.lengths", "weighted"))


def test_by_columns_lead_and_a_fleet_without_landings_is_nominal(project):
    trap = project.sql("FROM grouped.lengths WHERE fleet = 'trap' ORDER BY ALL")
    assert list(trap.columns) == ["fleet", "region", "year", "length_mm", "nominal", "weighted"]
    assert list(trap.nominal) == [0, 1, 0, 0] and trap.weighted.isna().all()
    assert column(project, "grouped.lengths", "weighted", "region = 'SC'") == [0.5, 0, 0, 0.5]


def test_landings_that_lack_a_by_column_serve_every_group(project):
    assert column(project, "by_vessel.lengths", "weighted") == column(project, "plain.lengths", "weighted")


def test_row_order_tallies_and_units_change_nothing(bench):
    random, n = np.random.default_rng(3), 400
    trip = random.integers(0, 30, n)
    fish = pd.DataFrame({"year": 2001 + trip % 2, "region": trip % 3, "trip_id": trip, "trip_landed_kg": 10 + trip})
    fish = fish.assign(length_mm=5 * random.integers(44, 60, n), age=random.integers(0, 9, n), count=trip % 4 + 1)
    single = fish.loc[fish.index.repeat(fish["count"])].assign(count=1, length_mm=fish.length_mm / 10)
    landings = pd.DataFrame({"year": [2001, 2002] * 3, "region": [0, 0, 1, 1, 2, 2], "weight_kg": random.random(6)})
    settings = f'{BINS}\ntrip_weighting = "expand"\n'
    in_grams = 'length_weight = { a = 1e-5, b = 3, length = "mm", weight = "g" }'
    toml = SOURCES + sources(single="fish") + 'units = { length_mm = "cm" }\n'
    toml += analysis("a", settings + CUBE) + analysis("b", settings + in_grams, fish="single")
    project = bench.estimate(toml, fish=fish, single=single.sample(frac=1, random_state=1), landings=landings)
    for table in ("lengths", "ages", "samples", "region_weights"):
        pd.testing.assert_frame_equal(*(project.sql(f"FROM {name}.{table} ORDER BY ALL") for name in "ab"))
    for table in ("a.lengths", "a.ages"):
        assert np.allclose(project.sql(f"SELECT sum(nominal), sum(weighted) FROM {table} GROUP BY year"), 1)


def test_doubtful_inputs_are_warned_of(bench):
    fish = "year,length_mm,length_type,gear,sex\n2001,25,FORK,line,F\n2001,26,TOTAL,line,M\n2001,27,FORK,trap,F\n"
    landings = "year,region,gear,weight_kg\n2001,NC,line,1\n2001,SC,trap,1\n"
    settings = f"{BINS}\nwhere = \"gear = 'line'\"\nby = 'sex'\nlength_weight = {{ a = 1e-5, b = 3, length = 'mm' }}"
    project = bench.run(SOURCES + analysis("a", settings), fish=fish, landings=landings)
    for phrase in (
        'look like centimeters. If they are, set units = { length_mm = "cm" }',
        "which no fish does",
        "different types (FORK and TOTAL)",
        "removes the gear trap from the fish, but not from the input landings",
        "The samples do not record their region",
        "the same landings weight every sex",
    ):
        assert phrase in warnings(project, "a")
    assert column(project, "a.lengths", "weighted", "length_mm = 240") == [1, 1]
    assert project.sql("FROM a.samples").trips.isna().all()


SPECIES = {
    "fish": "year,region,species,length_mm\n2001,NC,gag,240\n2001,SC,gag,250\n2001,NC,scamp,270\n",
    "landings": "year,region,species,weight_kg\n2001,NC,gag,1\n2001,SC,gag,3\n2001,NC,scamp,50\n",
}


def test_one_species_is_picked_from_every_input(bench):
    toml = SOURCES + analysis("a", f'{BINS}\nspecies = "gag"') + analysis("b", f'{BINS}\nby = "species"')
    project = bench.run(toml, numbers_only=["b"], **SPECIES)
    assert column(project, "a.lengths", "weighted") == [0.25, 0.75, 0, 0]
    assert column(project, "b.lengths", "weighted") == [0.25, 0.75, 0, 0, 0, 0, 0, 1]
    assert exclusions(project, "a") == {("fish", "another species"): 1, ("landings", "another species"): 1}
    assert warnings(project, "a") == ""


@pytest.mark.parametrize(
    ("settings", "files", "message"),
    [
        ("", {}, "fish holds 2 species"),
        ("where = \"species = 'gag'\"", {}, "landings holds 2 species"),
        ("species = 'gag'", {"landings": "year,weight_kg\n2001,1\n"}, "landings has none to weight them by"),
        ("species = 'gag'\nmin_trips = 2", {}, "min_trips needs trips"),
        ("species = 'gag'\nlength_range_mm = [1, 2]", {}, "2 length outside length_range_mm"),
    ],
)
def test_what_cannot_be_weighted_is_refused(bench, settings, files, message):
    with pytest.raises(DataError, match=message):
        bench.run(SOURCES + analysis("a", f"{BINS}\n{settings}"), **SPECIES | files)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"bins": {"first_mm": 240, "last_mm": 272, "width_mm": 10}}, "such as 270"),
        ({"bins": {"first_mm": 240, "last_mm": 270, "width_mm": 1e-320}}, "width_mm"),
        ({"bins": {"first_mm": 0, "last_mm": 9000, "width_mm": 1}}, "the most is 2,000"),
        ({"convert": {"TOTAL": [0, 1]}}, "convert needs length_type"),
        ({"length_type": "FORK", "convert": {"fork": [0, 2]}}, "not length_type itself"),
        ({"length_range_mm": [900, 100]}, "shortest, longest"),
        ({"by": ["age"]}, "cannot be split"),
    ],
)
def test_settings_that_make_no_sense(settings, message):
    given = {"method": "compositions", "fish": "fish", "bins": {"first_mm": 240, "last_mm": 270, "width_mm": 10}}
    with pytest.raises(ValueError, match=message):
        Settings.model_validate(given | settings)


@needs_shared_data
def test_gag_lengths_are_those_that_were_published(bench):
    toml = (SHARED / "cases/gag-lengths/fishhouse.toml").read_text().replace("../../data", (SHARED / "data").as_posix())
    project = bench.estimate(toml.partition("[papers")[0])
    published = pd.read_csv(SHARED / "data/tip/published_handline_weighted_lencomp.csv").drop(columns=["year", "n"])
    assert column(project, "handline.lengths", "weighted", "TRUE") == pytest.approx(np.ravel(published), abs=2e-6)
