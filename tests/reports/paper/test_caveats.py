from dataclasses import replace

import pytest

from fishhouse.common.errors import ProjectError
from fishhouse.reports.paper.sections import IN_DOUBT
from tests.reports.toy_papers import ToyRelease, document_of, finding, lines, results, section

NOISY = finding("It is noisy{when}.", scope=[({"zone": "E"}, [2001]), ({"zone": "W"}, [2001])])


def overridden(folder, block, **settings):
    files = {"t/toy.md.j2": f"{{% block methods %}}{block}{{% endblock %}}", "m.md": "Mine."}
    return document_of(folder, ToyRelease(results(findings=[NOISY])), files, templates="t", **settings)


def test_each_finding_stands_where_it_matters(tmp_path):
    found = [finding("It is wrong.", "serious", "data"), NOISY, finding("Some lack a depth_m.", topic="data")]
    document = document_of(tmp_path, ToyRelease(results(findings=found)), labels={"zone": {"E": "the East"}})
    assert section(document, "Abstract")[0].endswith(IN_DOUBT)
    assert section(document, "Data")[-1] == "Some lack a depth."
    assert section(document, "Results")[-1].endswith("caution. It is wrong.")
    assert section(document, "Discussion")[-1].startswith("It is noisy in 2001 (East and Zone W).")
    assert not document_of(tmp_path).front[-1].text[-1].text.endswith(IN_DOUBT)


def test_a_caveat_of_all_analyses_is_stated_once_and_that_of_one_stays_with_it(tmp_path):
    both, own = finding("Both are noisy."), finding("South is patchy.", topic="data")
    document = document_of(
        tmp_path, ToyRelease(results("north", findings=[both]), results("south", findings=[both, own]))
    )
    assert " ".join(lines(document)).count("Both are noisy.") == 1
    assert section(document, "Results")[-1] == "South is patchy."


def test_a_text_places_a_finding_or_words_it(tmp_path):
    placed = lines(overridden(tmp_path, 'So. {{ caveats("precision") }} {{ caveats("precision") }}'))
    assert [line for line in placed if "noisy" in line] == ["So. It is noisy in 2001 (Zone E and Zone W)."]
    worded = lines(overridden(tmp_path, 'Rough in {{ found("precision")[0].years[0] }}.{{ told("precision") }}'))
    assert "Rough in 2001." in worded
    assert "noisy" not in " ".join(worded)
    with pytest.raises(ProjectError, match=r'toy.md.j2, line 1: There is no finding or topic "precison"'):
        overridden(tmp_path, '{{ caveats("precison") }}')


def test_a_finding_outlives_the_section_that_stated_it(tmp_path):
    document = overridden(tmp_path, "{{ caveats() }}", text={"methods": "m.md"}, replace=["methods"])
    assert "noisy" in section(document, "Discussion")[-1]


def test_an_author_s_discussion_keeps_the_draft_only_by_asking(tmp_path):
    release, text = ToyRelease(results(findings=[NOISY])), {"discussion": "d.md"}
    document = document_of(tmp_path, release, {"d.md": "Mine.\n\n{{ draft }}"}, text=text)
    assert "noisy" in section(document, "Discussion")[-1]
    document = document_of(tmp_path, release, {"d.md": "Mine."}, text=text)
    assert section(document, "Discussion") == ["Mine."]
    assert "noisy" in section(document, "Results")[-1]


def test_an_inherited_finding_is_stated_under_its_origin_if_the_paper_has_it(tmp_path):
    wrong = finding("It is wrong.", "serious")
    north, south = results("north", findings=[wrong]), results("south", findings=[replace(wrong, inherited=True)])
    said = section(document_of(tmp_path, ToyRelease(south, north)), "Results")
    assert ["It is wrong." in line for line in said] == [False] * (len(said) - 1) + [True]
    assert "It is wrong." in section(document_of(tmp_path, ToyRelease(south)), "Results")[-1]
