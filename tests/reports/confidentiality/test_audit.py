from itertools import combinations

import numpy as np
import pandas as pd
import pytest

from fishhouse.reports.confidentiality import audit as audit_module
from fishhouse.reports.confidentiality.audit import Audit
from fishhouse.reports.confidentiality.businesses import business


def names_of(cells):
    return pd.DataFrame({"vessel": map(list, cells)}).explode("vessel").reset_index(names="atom")


def singly(count):
    return list(np.arange(count)[:, None])


def refused(cells, *totals):
    """`cells` has the vessels of each atom, such as "abc". Each total is released, and then every atom is offered."""
    totals, atoms = list(map(np.array, totals)), singly(len(cells))
    audit = Audit(names_of(cells), 3, totals + atoms)
    assert not audit.refused(totals)
    return sorted(audit.refused(atoms))


def test_without_a_total_only_the_thin_cell_goes():
    assert refused(["ab", "abc"]) == [0]


def test_a_total_costs_the_smallest_other_cell():
    assert refused(["ab", "cdefg", "cde", "abc"], [0, 1, 2], [3]) == [0, 2]


def test_two_cells_of_the_same_two_vessels_do_not_hide_each_other():
    assert refused(["ab", "ab", "cde"], [0, 1, 2]) == [0, 1, 2]
    assert refused(["ab", "c", "cde"], [0, 1, 2]) == [0, 1]


def test_the_parts_of_a_withheld_total_do_not_add_up_to_it():
    assert refused(["ab", "abc", "abcd", "abcde"], [0, 1, 2, 3], [3]) == [0, 1]


def test_dealers_count_apart_and_spellings_do_not():
    names = {"vessel": [*"abc", "a", "A. ", "b", None], "dealer": [*"xxyxyz", None]}
    audit = Audit(pd.DataFrame(names | {"atom": [0, 0, 0, 1, 1, 1, 2]}), 3, singly(3))
    assert sorted(audit.refused(singly(3))) == [0, 1]


@pytest.mark.parametrize(
    "name",
    ["UNKNOWN", "Unk.", "unknown vessel", "UNKNOWN 2", "NONE", "N/A", "no dealer", "?", "0", 99999.0, "-9", "XXX"],
)
def test_a_placeholder_is_no_third_vessel(name):
    assert not business(name)
    assert refused([["a", "b", name], [name], "abc"]) == [0, 1]


@pytest.mark.parametrize(
    "name", ["Nana", "Nomad", "Boat No. 5", "NA1234", "99", "1999", "FL-9999", "Unknown Quantity", "Ñandú"]
)
def test_a_real_name_is_no_placeholder(name):
    assert business(name)


def test_a_year_of_placeholders_alone_cannot_be_judged():
    names = pd.DataFrame({"atom": [0, 1, 2], "year": [1980, 1990, 1990], "vessel": ["UNKNOWN", "UNKNOWN", "a"]})
    assert Audit(names, 3, []).thin(singly(3)) == [1, 2]


def test_a_sum_that_is_not_shown_to_be_safe_in_time_is_refused(monkeypatch):
    monkeypatch.setattr(audit_module, "MOST_TRIALS", 1)
    assert Audit(names_of("abc"), 3, [np.arange(3)]).refused([np.arange(3)]) == [0]


@pytest.mark.parametrize(("atoms", "least"), [(24, 3), (24, 4), (120, 3), (150, 4)])
def test_a_sum_is_refused_exactly_when_it_would_give_a_few_vessels_away(atoms, least):
    """Against the definition: without the atoms of those vessels, the sums would have a lower rank."""
    rank, verdicts = np.linalg.matrix_rank, []
    for random in map(np.random.default_rng, range(8)):
        owners = [set(random.choice(7, random.choice([1, 1, 1, 1, 2, 4]), replace=False) + 1) for _ in range(atoms)]
        others = np.array([[not names <= set(few) for names in owners] for few in combinations(range(1, 8), least - 1)])
        crowded = [random.choice(7, atoms, p=[0.6, 0.2, 0.08, 0.04, 0.04, 0.02, 0.02]) for _ in range(3)]
        sums = [np.flatnonzero(key == level) for key in crowded for level in set(key)]
        sums += [np.delete(found, random.integers(len(found), size=2)) for found in sums[:6]]
        audit, shown = Audit(names_of(owners), least, sums), np.zeros((0, atoms))
        for found in sums:
            tried = np.vstack([shown, np.isin(np.arange(atoms), found)])
            verdicts.append((rank(tried * others[:, None]) == rank(tried)).all())
            assert verdicts[-1] == (not audit.refused([found]))
            shown = tried if verdicts[-1] else shown
    assert 0.05 < np.mean(verdicts) < 0.95
