import io
import re

import pytest
from PIL import Image

from fishhouse.common.errors import ProjectError
from fishhouse.etl.warehouse import ledger
from fishhouse.reports.document.blocks import words
from tests.reports.toy_papers import ToyRelease, annual, document_of, printed, results, section


def discussion(folder, text, release=None, **settings):
    document = document_of(folder, release, {"d.md": text}, text={"discussion": "d.md"}, **settings)
    return section(document, "Discussion")


def test_text_quotes_live_values(tmp_path):
    text = """{{ value("north.annual", "value", year=2002) }},
    {{ value("north.annual", "value", year=2002) | fixed(2) }},
    {{ value("north.annual", "cv", year="2003") }}, {{ highest("north.annual", "value", "year") }},
    {{ lowest("north.annual", "value") }} ({{ see("north.trend") }}; {{ cite("goodman") }})."""
    assert discussion(tmp_path, text) == ["1,200, 1,200.13, 0.250, 2011, 1,000 (Figure 1; Goodman 1960)."]


def test_withheld_values_stay_withheld(tmp_path):
    text = """{% set v = value("north.annual", "value", year=2011) %}
    {{ v }} {{ v * 2 }} {{ v | fixed }} {{ highest("north.annual", "value") }}"""
    said = discussion(tmp_path, text, ToyRelease(results(frame=annual(withheld=2011))))
    assert said == ["[withheld] [not available] not available [withheld]"]


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ('{{ value("north.anual", "value") }}', 'Did you mean "north.annual"'),
        ('{{ value("north.annual", "valu", year=2002) }}', 'Did you mean "value"'),
        ('{{ value("north.annual", "value", year=1950) }}', "No row of north.annual has year = 1950"),
        ('{{ value("north.annual", "value") }}', "12 rows of north.annual match. Choose one, for example with year="),
        ('{{ table("annual") }}', 'Did you mean "north.annual"'),
        ('{{ table("north.trend") }}', "is a figure"),
        ('{{ cite("smyth") }}', 'Did you mean "smith"'),
        ("{{ biomass }}", "'biomass' is undefined"),
        ("{{ 1 | nosuch }}", "No filter named"),
        ("{{ 1 +", "unexpected"),
        ("{{ 1 / 0 }}", "division by zero"),
        ("$\\nosuch{x}$", "cannot be typeset"),
        ("![A map](map.png)", "List it under the paper's images"),
        ("{{ ''.__class__ }}", "A template may not do this"),
        ('{% include "../beside.md" %}', "There is no"),
        ("Before {{ draft }}", "with a blank line before and after"),
    ],
)
def test_what_does_not_resolve_is_an_error_with_file_and_line(tmp_path, text, problem):
    with pytest.raises(ProjectError, match=rf"^d\.md, line 3: .*{re.escape(problem)}"):
        discussion(tmp_path, f"First.\n\n{text}")


def test_text_goes_beside_the_draft_around_it_or_in_its_place(tmp_path):
    files = {"a.md": "Mine.", "i.md": "Before.\n\n{{ draft }}\n\nAfter.", "r.md": "Opening.\n\n# Topic\n\nMore."}
    text = {"abstract": "a.md", "introduction": "i.md", "results": "r.md", "acknowledgments": "a.md"}
    document = document_of(tmp_path, files=files, text=text, replace=["abstract"])
    assert section(document, "Abstract") == section(document, "Acknowledgments") == ["Mine."]
    assert [line[:10] for line in section(document, "Introduction")] == ["Before.", "Butterfish", "After."]
    order = [line.split()[0] for line in section(document, "Results")]
    assert order == ["The", "Opening.", "Topic", "More."]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_text_may_be_saved_as_windows_saves_it(tmp_path, encoding):
    (tmp_path / "d.md").write_bytes("El Niño\r\nyears.".encode(encoding))
    assert section(document_of(tmp_path, text={"discussion": "d.md"}), "Discussion") == ["El Niño years."]


def test_own_tables_images_and_references(tmp_path):
    Image.new("RGBA", (2400, 5400)).save(tmp_path / "map.png")
    query = "SELECT 2001 AS year, 1234 AS tow_count, 0.5678 AS depth"
    document = document_of(
        tmp_path,
        files={"d.md": '{{ value("mine", "tow_count") }} ({{ see("map", "mine") }}; {{ cite("own") }})'},
        text={"discussion": "d.md"},
        tables={
            "mine": {"query": query, "caption": "Mine.", "headers": {"depth": "Depth (m)"}, "digits": {"depth": 1}}
        },
        images={"map": {"file": "map.png", "caption": "A map.", "alt": "Strata", "appendix": "Maps"}},
        references={"own": {"cite": "Author 2000", "entry": "Author, E. 2000. *A title*."}},
    )
    assert section(document, "Discussion") == ["1,234 (Table 2; Figure B1; Author 2000)"]
    assert section(document, "References")[0] == "Author, E. 2000. A title."
    assert [field.header for field in document.tables[1].grid] == ["Year", "Tow count", "Depth (m)"]
    assert printed(document.tables[1]) == [["2001", "1,234", "0.6"]]
    picture = document.figures[1]
    assert picture.height < 600
    assert picture.width / picture.height == pytest.approx(4 / 9, rel=0.01)
    assert Image.open(io.BytesIO(picture.paint(picture.width, picture.height))).getpixel((0, 0)) == (255, 255, 255)


@pytest.mark.parametrize(
    ("settings", "problem"),
    [
        ({"tables": {"t": {"query": "SELECT nosuch", "caption": "C"}}}, "tables.t: .*nosuch"),
        ({"tables": {"t": {"query": "SELECT 1 AS n", "caption": "C", "digits": {"m": 1}}}}, 'no column "m"'),
        ({"tables": {"t": {"query": "FROM range(40000)", "caption": "C"}}}, "too many to print"),
        ({"images": {"i": {"file": "map.png", "caption": "C", "alt": "A"}}}, "images.i: .* cannot be read as an image"),
    ],
)
def test_a_wrong_table_or_image_is_named(tmp_path, settings, problem):
    with pytest.raises(ProjectError, match=problem):
        document_of(tmp_path, files={"map.png": "no picture"}, **settings)


def test_a_table_of_simulated_data_marks_the_paper_even_through_the_users_view(tmp_path):
    release = ToyRelease()
    ledger.record(release.db, ledger.Thing("source", "Made_Up"), '{"kind": "table", "simulated": true}', {}, 1)
    release.db.execute("CREATE VIEW staging.Made_Up AS SELECT 1 AS n; CREATE VIEW mine AS FROM staging.made_up")
    assert not document_of(tmp_path, release).simulated
    assert document_of(tmp_path, release, tables={"t": {"query": "FROM Mine", "caption": "C"}}).simulated


def test_a_template_overrides_some_blocks(tmp_path):
    override = '{% block abstract %}\n{% include "_part.j2" %} {{ super() }}{% endblock %}'
    document = document_of(tmp_path, files={"t/toy.md.j2": override, "t/_part.j2": "{{ years }}!"}, templates="t")
    assert section(document, "Abstract") == ["12! We indexed biomass for 12 years."]
    assert words(document.body[1].text).startswith("Butterfish (Peprilus triacanthus)")


@pytest.mark.parametrize(
    ("name", "template", "problem"),
    [
        ("toy.md.j2", "{% block results %}\n{{ yeers }}{% endblock %}", "t/toy.md.j2, line 2: 'yeers' is undefined"),
        ("toy.md.j2", "{% block result %}Mine{% endblock %}", "NAME is one of abstract, introduction"),
        ("tyo.md.j2", "", 'overrides no template. Did you mean "toy.md.j2"'),
    ],
)
def test_a_wrong_override_is_an_error(tmp_path, name, template, problem):
    with pytest.raises(ProjectError, match=problem):
        document_of(tmp_path, files={f"t/{name}": template}, templates="t")


def test_a_template_cannot_write_files_with_the_values_that_it_is_given(tmp_path):
    target = tmp_path / "written.csv"
    for call in ("annual.to_csv", "annual.values.tofile"):
        override = f"{{% block results %}}{{{{ annual.year.max() }}}} {{{{ {call}({str(target)!r}) }}}}{{% endblock %}}"
        with pytest.raises(ProjectError, match=r"A template may not do this: .*(to_csv|tofile)"):
            document_of(tmp_path, files={"t/toy.md.j2": override}, templates="t")
    assert not target.exists()
