"""Simulated trips and small projects for the tests of cpue_index."""

import numpy as np
import pandas as pd
from scipy.special import expit

from fishhouse.analysis.methods.cpue_index.models import Component
from fishhouse.analysis.methods.cpue_index.settings import Settings
from fishhouse.analysis.methods.cpue_index.standardize import standardize
from tests.projects import sources

SOURCES = sources(catch="trip_catch", trips="trips")


def simulated_trips(seed, n=600, years=4, vessels=5):
    random = np.random.default_rng(seed)
    year, vessel, month = (random.integers(0, size, n) for size in (years, vessels, 6))
    effect = 0.3 * np.sin(year) + 1.5 * vessel / vessels + 0.1 * month
    anglers = random.integers(4, 20, n)
    fish = np.ceil(anglers * 2 * np.exp(effect + random.normal(0, 0.6, n))) * (random.random(n) < expit(effect - 0.7))
    levels = {"year": 2001 + year, "vessel": [f"V{v}" for v in vessel], "month": month + 1, "season": month // 2}
    trips = pd.DataFrame({"trip_id": range(n), **levels, "area": random.integers(1, 4, n), "anglers": anglers})
    return trips.assign(hours=5, fish=fish, effort=5.0 * anglers, cpue=fish / (5 * anglers))


def component(trips, family, factors):
    coded = {factor: pd.factorize(trips[factor], sort=True) for factor in factors}
    codes, levels = ({factor: pair[which] for factor, pair in coded.items()} for which in (0, 1))
    return Component(family, codes, levels, trips.cpue.to_numpy(), trips.effort.to_numpy())


def standardized(trips, factors, **settings):
    settings = Settings(method="cpue_index", trips="trips", catch="catch", species="snapper", **settings)
    return standardize(trips, ["year", *factors], settings)


def files(trips, others=None):
    catch = trips.loc[trips.fish > 0, ["trip_id"]].assign(species="snapper", kept_n=trips.fish)
    return {"trips": trips.drop(columns=["fish", "effort", "cpue"]), "catch": pd.concat([catch, others])}


def analysis(name, settings="", trips="trips"):
    inputs = f'trips = "{trips}"\ncatch = "catch"\nspecies = "snapper"'
    return f'[analyses.{name}]\nmethod = "cpue_index"\n{inputs}\n{settings}\n'
