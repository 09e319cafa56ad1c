from itertools import combinations, product

import numpy as np
import pandas as pd
import pytest

from fishhouse.reports.confidentiality import audit as audit_module
from fishhouse.reports.confidentiality.audit import Audit
from fishhouse.reports.confidentiality.businesses import business


def refused(cells, *sums, least=3):
    """`cells` has the vessels of each atom, such as "abc". Each sum is offered in turn, and then every atom."""
    audit = Audit(pd.DataFrame({"vessel": map(list, cells)}).explode("vessel").reset_index(names="atom"), least)
    assert not [atoms for atoms in sums if audit.refused([np.array(atoms)])]
    return sorted(audit.refused([np.array([atom]) for atom in range(len(cells))]))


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
    audit = Audit(pd.DataFrame(names | {"atom": [0, 0, 0, 1, 1, 1, 2]}), 3)
    assert sorted(audit.refused([np.array([atom]) for atom in range(3)])) == [0, 1]


@pytest.mark.parametrize(
    "name",
    ["UNKNOWN", "Unk.", "unknown vessel", "UNKNOWN 2", "NONE", "N/A", "no dealer", "?", "0", 99999.0, "-9", "XXX"],
)
def test_a_placeholder_is_no_third_vessel(name):
    assert not business(name)
    assert refused([["a", "b", name], [name], "abc"]) == [0, 1]


@pytest.mark.parametrize("name", ["Nana", "Nomad", "No Limit", "99", "1999", "FL-9999", "Unknown Quantity", "Ñandú"])
def test_a_real_name_is_no_placeholder(name):
    assert business(name)


def test_a_year_of_placeholders_alone_cannot_be_judged():
    names = pd.DataFrame({"atom": [0, 1, 2], "year": [1980, 1990, 1990], "vessel": ["UNKNOWN", "UNKNOWN", "a"]})
    assert [Audit(names, 3).is_thin(np.array([atom])) for atom in range(3)] == [False, True, True]


def test_a_sum_that_is_not_shown_to_be_safe_in_time_is_refused(monkeypatch):
    monkeypatch.setattr(audit_module, "MOST_TRIALS", 1)
    assert Audit(pd.DataFrame({"atom": range(3), "vessel": list("abc")}), 3).refused([np.arange(3)]) == [0]


@pytest.mark.parametrize(("seed", "least"), list(product(range(20), [3, 4])))
def test_a_sum_is_refused_exactly_when_it_would_give_a_few_vessels_away(seed, least):
    """Against the definition: without the atoms of those vessels, the sums would have a lower rank."""
    random = np.random.default_rng(seed)
    owners = [set(random.choice(7, random.choice([1, 1, 1, 2, 4]), replace=False) + 1) for _ in range(24)]
    audit = Audit(pd.DataFrame({"vessel": map(list, owners)}).explode("vessel").reset_index(names="atom"), least)
    others = [[not names <= set(few) for names in owners] for few in combinations(range(1, 8), least - 1)]
    shown, rank = np.zeros((0, len(owners))), np.linalg.matrix_rank
    for size in random.integers(2, 9, 24):
        atoms = random.choice(len(owners), size, replace=False)
        tried = np.vstack([shown, np.isin(np.arange(len(owners)), atoms)])
        is_safe = all(rank(tried * kept) == rank(tried) for kept in others)
        assert is_safe == (not audit.refused([atoms]))
        shown = tried if is_safe else shown
