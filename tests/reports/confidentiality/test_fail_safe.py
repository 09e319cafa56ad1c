"""What a method does not declare is withheld."""

from dataclasses import replace

import pytest

from fishhouse.analysis.engine.dictionary import dictionary
from fishhouse.analysis.engine.protection import Protection, read_protection
from fishhouse.reports.confidentiality import screen
from tests.reports.confidentiality.fishery import afresh

DECLARED = dictionary("compositions")


@pytest.fixture
def samples(release_of, clean_folder, monkeypatch):
    """The table of samples of a fishery with no thin cell, under a declaration."""

    def under(protection, min_vessels=3):
        monkeypatch.setattr(screen, "dictionary", lambda method: replace(DECLARED, protection=protection))
        return afresh(release_of(clean_folder, 3), min_vessels).results("comps").table("samples")

    return under


def with_samples(**changes):
    tables = DECLARED.protection.tables
    return replace(DECLARED.protection, tables=tables | {"samples": replace(tables["samples"], **changes)})


def test_a_column_that_is_not_declared_is_withheld(samples):
    frame = samples(with_samples(values=["fish", "aged_fish", "aged_trips"]))
    assert frame.trips.isna().all() and frame.withheld.all() and frame.fish.eq(36).all()


def test_a_table_that_is_not_declared_is_withheld(samples):
    tables = {name: table for name, table in DECLARED.protection.tables.items() if name != "samples"}
    frame = samples(replace(DECLARED.protection, tables=tables))
    assert list(frame.dropna(axis=1, how="all")) == ["year", "region", "withheld"] and frame.withheld.all()


def test_a_method_that_declares_nothing_shows_nothing_unless_the_rule_is_off(samples):
    assert list(samples(Protection({}, {})).dropna(axis=1, how="all")) == ["year", "withheld"]
    assert samples(Protection({}, {}), min_vessels=1).fish.eq(36).all()


def test_data_are_public_only_if_the_declared_column_is_true_throughout(samples):
    assert "withheld" not in samples(Protection({}, {}, public_if="sample_sizes.enough_lengths"))
    assert samples(Protection({}, {}, public_if="sampled_fish.is_aged")).withheld.all()


def test_a_row_that_no_declared_record_accounts_for_is_withheld(samples):
    records = DECLARED.protection.records
    records = records | {name: replace(records[name], where="region <> 'N'") for name in ("measured", "aged")}
    frame = samples(replace(DECLARED.protection, records=records))
    assert frame.withheld.equals(frame.region == "N")


@pytest.mark.parametrize("slip", ['rests_on = ["landid"]', 'follows = ["landid"]'])
def test_a_misspelled_declaration_is_refused(tmp_path, slip):
    (tmp_path / "protection.toml").write_text(f'[tables.annual]\nvalues = ["value"]\n{slip}')
    with pytest.raises(LookupError, match="annual names landid"):
        read_protection(tmp_path / "protection.toml")
