"""Nothing that any method releases gives away one or two businesses, on random fleets."""

import numpy as np
import pytest

from fishhouse.analysis.engine.dictionary import dictionary
from fishhouse.analysis.engine.registry import METHODS
from fishhouse.reports.confidentiality.audit import Audit
from fishhouse.reports.kit.results import Release
from tests.reports.confidentiality.fishery import afresh
from tests.reports.confidentiality.fleets import CASES
from tests.reports.confidentiality.reader import exposed

SEED = 1


def project_of(name, case):
    files = {f"{name}_{file}": rows for file, (_, rows) in case.files.items()}
    toml = "".join(
        f'[sources.{name}_{file}]\nkind = "{kind}"\nfiles = "{name}_{file}.csv"\n'
        + 'extra = ["fleet"]\n' * (kind in ("trips", "observer_hauls"))
        for file, (kind, _) in case.files.items()
    )
    names = {file: f"{name}_{file}" for file in case.files}
    toml, settings = toml + case.upstream.format(**names), case.settings.format(**names)
    has_fleets = any("fleet" in rows for rows in files.values())
    by = 'by = ["fleet"]\n' if has_fleets and not settings.startswith("by =") else ""
    return f'{toml}[analyses.{name}]\nmethod = "{case.method}"\n{by}{settings}\n', files


@pytest.fixture(scope="module", params=CASES)
def built(request, bench):
    name = request.param
    case = CASES[name](np.random.default_rng(SEED))
    toml, files = project_of(name, case)
    bench.estimate(toml, **files)
    return name, case, Release(bench.db, 3), case.secrets(name, bench.sql) if callable(case.secrets) else case.secrets


def read(built, min_vessels=3):
    """The first thing that the reader learns of each secret, and the tables that it had."""
    name, _, release, secrets = built
    results = afresh(release, min_vessels).results(name)
    tables = {table: results.table(table) for table in results.tables}
    if dictionary(results.method).protection.records:
        assert not {table: columns for table in tables if (columns := results.screen.undeclared(table))}
    return (next(exposed(secret, tables), None) for secret in secrets), tables


def test_every_column_is_declared_and_nothing_can_be_solved_for(built):
    learned, tables = read(built)
    assert not list(filter(None, learned))
    _, case, _, secrets = built
    headline = next(iter(secrets[0].tables))
    assert any(any(table.get("withheld", [])) for table in tables.values())
    assert tables[headline].withheld.mean() < 0.7 or headline in dictionary(case.method).protection.mixes_years


def test_the_reader_succeeds_against_less(built, monkeypatch):
    assert all(read(built, min_vessels=1)[0])
    if built[1].subtracts:
        monkeypatch.setattr(Audit, "refused", lambda self, sums: [])
        assert any("a sum of the records" in found for found in filter(None, read(built)[0]))


def test_every_method_is_read_unless_it_is_public_and_declares_all_its_tables():
    read = {make(np.random.default_rng(SEED)).method for make in CASES.values()}
    assert read == {method for method in METHODS if not dictionary(method).protection.public}
    for declared in map(dictionary, METHODS):
        assert not declared.protection.records or set(declared.protection.tables) == set(declared.results)
