"""The JSON Schema of the project file takes what Fishhouse takes, and refuses the usual slips."""

import json
import tomllib

import pytest

from fishhouse import examples
from tests.fishhouse.harbor import ANALYSIS, PAPER, SOURCES, command
from tests.projects import SHARED

jsonschema = pytest.importorskip("jsonschema")


@pytest.fixture(scope="module")
def faults():
    schema = json.loads(command(None, "schema").out)
    jsonschema.Draft7Validator.check_schema(schema)

    def of(toml):
        as_json = json.loads(json.dumps(tomllib.loads(toml), default=str))
        return [(list(fault.path), fault.message) for fault in jsonschema.Draft7Validator(schema).iter_errors(as_json)]

    return of


def test_every_example_passes(faults):
    projects = [examples.project_text(name) for name in examples.descriptions()]
    projects += [path.read_text(encoding="utf-8") for path in SHARED.glob("*/*/fishhouse.toml")]
    assert [found for toml in projects for found in faults(toml)] == []


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ('kind = "strata"', 'kind = "stratta"'),
        ('kind = "strata"', ""),
        ("survey_index", "survey_idx"),
        ("bootstrap = 0", "bootstraps = 0"),
        ("bootstrap = 0", 'measure = "numbers"'),
        ("bootstrap = 0", 'accept = ["no_such_code"]'),
        ("[papers.note]", "[refresh]\nmax_rows_lost_pct = 101\n[papers.note]"),
        ("[papers.note]", "[paper.note]"),
    ],
)
def test_a_slip_is_caught(faults, right, wrong):
    assert faults((SOURCES + ANALYSIS + PAPER).replace(right, wrong))
