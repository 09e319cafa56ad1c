"""A small project on the simulated stock, for the tests of the method and of its paper."""

from functools import partial

from benchmarks.delay_difference import simulate
from tests.projects import run_project, sources

TRUTH, SURVEYS = simulate()
CATCH = TRUTH[["year"]].assign(value=TRUTH.catch)
GROWTH = "growth = { k = 0.2, j = 0.1 }"


def survey(name, settings="", ages="older", timing=0.78, series=None):
    index = f"SELECT year, value, cv FROM surveys WHERE survey = '{series or name}'"
    sees = f'ages = "{ages}"' if ages else ""
    return f'[[analyses.model.surveys]]\nname = "{name}"\nindex = "{index}"\n{sees}\ntiming = {timing}\n{settings}\n'


FALL = survey("fall_recruits", ages="recruits") + survey("fall_older")


def analysis(settings="", listed=FALL, growth=GROWTH, catch="catch"):
    head = f'[analyses.model]\nmethod = "delay_difference"\ncatch = "{catch}"\nnatural_mortality = 0.8\n'
    return f"{head}{growth}\n{settings}\n{listed}"


def assess(build, toml=None, **files):
    """`build` takes a project file and its files, as a Bench's `run` does."""
    files = {"catch": CATCH, "surveys": SURVEYS} | files
    return build(sources(**dict.fromkeys(files, "table")) + (toml or analysis()), **files)


def assess_in(folder, toml=None, **files):
    return assess(partial(run_project, folder), toml, **files)
