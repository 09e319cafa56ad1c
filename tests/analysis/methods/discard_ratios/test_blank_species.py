from tests.projects import sources


def test_landings_that_may_be_of_the_species_leave_the_total_incomplete(bench):
    toml = sources(hauls="observer_hauls", landings="landings") + (
        '[analyses.d]\nmethod = "discard_ratios"\nobserver = "hauls"\nlandings = "landings"\nspecies = "scup"\n'
    )
    hauls = "trip_id,year,kept_lb,discarded_lb\na,2001,10,5\nb,2002,10,5\n"
    landings = "year,species,weight_kg\n2001,scup,2000\n2001,cod,9\n2002,scup,2000\n2002,,500\n"
    annual = bench.estimate(toml, hauls=hauls, landings=landings).sql("FROM d.annual ORDER BY year")
    assert list(annual.value) == [1, 1] and list(annual.complete) == [True, False]
