import re

import pandas as pd
import pytest

from fishhouse.common.errors import ProjectError
from fishhouse.reports.document.blocks import Heading, words
from fishhouse.reports.kit.exhibits import Figure, ForAssessment, Table
from fishhouse.reports.paper.markdown import parse_line
from fishhouse.reports.paper.numbering import Numbering
from tests.reports.toy_papers import HASH, ToyRelease, document_of, finding, lines, printed, results, section


def test_a_paper_has_its_sections_in_order(tmp_path):
    document = document_of(tmp_path)
    headings = [words(block.text) for block in document.body if isinstance(block, Heading) and block.level == 1]
    assert headings == [
        *("Introduction", "Data", "Methods", "Results", "Discussion", "References", "Tables", "Figures"),
        "Appendix A. Multiples",
    ]
    assert section(document, "Abstract") == ["We indexed biomass for 12 years."]
    assert section(document, "Results")[0] == "The index rose (Table 1; Figure 1). So did its multiples (Table A1)."
    assert "review panel" in section(document, "Discussion")[0]
    assert 'text.discussion = "FILE.md" under [papers.paper]' in document.reminder
    assert not document.contents


def test_only_cited_works_are_listed(tmp_path):
    document = document_of(tmp_path, ToyRelease(results("north"), results("south")))
    assert "Following Smith (1997), the mean is" in lines(document)
    assert [entry[:18] for entry in section(document, "References")] == ["Fishhouse. Version", "Smith, S. J. 1997."]


def test_exclusions_findings_and_confidentiality_are_told_whatever_the_author_replaces(tmp_path):
    found = [finding("Few *trips*.", "serious"), finding("Noisy."), finding("Patchy.", topic="data")]
    given = results(excluded=[("trips", "no effort", 1200)], findings=found, confidentiality="Nothing is withheld.")
    sections = ["abstract", "introduction", "data", "methods", "results", "discussion"]
    text = dict.fromkeys(sections, "r.md")
    document = document_of(tmp_path, ToyRelease(given), {"r.md": "Mine."}, text=text, replace=sections)
    assert section(document, "Data") == [
        "Mine.",
        "Of the 4,321 trips received, 3,121 (72%) were used (Table 1). Patchy.",
    ]
    assert section(document, "Results") == [
        *("Mine.", "These results should be read with caution. Few *trips*.", "Noisy."),
        *("Confidentiality", "Nothing is withheld."),
    ]
    assert section(document, "Abstract") == section(document, "Discussion") == ["Mine."]
    assert not document.reminder


def test_each_statement_of_confidentiality_is_made_once(tmp_path):
    def said(**analyses):
        release = ToyRelease(*(results(name, **given) for name, given in analyses.items()))
        return section(document_of(tmp_path, release), "Results")[-1]

    some, years = (
        {"confidentiality": f"{it} are withheld. They are marked.", "withholds": True} for it in ("Some", "Years")
    )
    none, gap = {"confidentiality": "None is."}, {"confidentiality": "No names.", "unchecked": "No names."}
    rule = "The rule of 3 vessels or dealers was not checked"
    assert said(a=none, b=none) == "None is."
    assert said(a=gap, b=gap) == f"{rule}, because the data name neither."
    assert said(a=gap, b=some, c=gap, d=none) == (
        f"Some are withheld. They are marked. {rule} for those data whose records name neither."
    )
    assert said(a=some, b=years) == (
        "For “Toy index (a)”, some are withheld. They are marked. For “Toy index (b)”, years are withheld."
    )


def test_analyses_of_one_method_are_told_apart_and_their_methods_are_not_repeated(tmp_path):
    document = document_of(tmp_path, ToyRelease(results("north"), results("south"), results("west", "numbers")))
    methods = section(document, "Methods")
    assert methods[methods.index("Toy index (south)") :] == [
        "Toy index (south)",
        "The methods are the same as those under “Toy index (north)”.",
        "Toy index (west)",
        "Methods shared with “Toy index (north)” are described there.",
        "Label",
        "The label is numbers.",
        "Software",
        methods[-1],
    ]
    assert len(section(document, "Introduction")) == 1
    assert not {"Exclusions", "Confidentiality"} & set(section(document, "Results"))
    assert [words(table.caption) for table in document.tables[1:3]] == [
        "Index of biomass (south).",
        "Index of numbers.",
    ]


def test_omitted_exhibits_give_up_their_numbers(tmp_path):
    document = document_of(tmp_path, omit=["north.bins", "north.trend", "north.exclusions"])
    assert section(document, "Results")[0] == "The index rose (Table 1). So did its multiples."
    assert not [line for line in lines(document) if line.startswith("Appendix")]
    with pytest.raises(
        ProjectError, match=r'omit: there is no table or figure "north.trnd". Did you mean "north.trend"'
    ):
        document_of(tmp_path, omit=["north.trnd"])


def test_provenance_names_files_seeds_versions_and_tables(tmp_path):
    document = document_of(tmp_path, provenance=True)
    assert "Appendix B. Provenance" in lines(document)
    files, settings, exhibits = map(printed, document.tables[-3:])
    assert files == [["trips", "data/trips.csv", HASH, "4,321"]]
    assert ["Analysis north", "seed", "77"] in settings
    assert ["Figure 1", "north.trend", "north.annual"] in exhibits
    assert f"pandas {pd.__version__}" in lines(document)[-1]
    assert "77 for “north”" in lines(document)[-1]


def test_references_to_several_exhibits():
    def table(key, **more):
        return Table(key=key, caption="", source=(), frame=pd.DataFrame(), columns=[], **more)

    def figure(key, **more):
        return Figure(key=key, caption="", source=(), alt="", draw=print, **more)

    numbering = Numbering()
    exhibits = [*map(table, "abcde"), table("x", appendix="Z"), table("y", appendix="Y"), figure("f")]
    numbering.add("n", [*exhibits, figure("f2", continues="f"), figure("g"), figure("g2", continues="g")], ["n.g"])
    said = {keys: words(parse_line(numbering.refer("n", list(keys)))) for keys in ("ba", "bcde", "abcey", "fgx")}
    assert said == {
        "ba": "Tables 1 and 2",
        "bcde": "Tables 2–5",
        "abcey": "Tables 1–3, 5 and B1",
        "fgx": "Table A1; Figures 1 and 2",
    }
    assert numbering.omitted == {"n.g", "n.g2"}


def test_the_paper_keeps_one_sentence_whose_digest_follows_the_settings(tmp_path):
    def digest(release):
        document = document_of(tmp_path, release)
        assert HASH not in str([*lines(document), *map(printed, document.tables)])
        [found] = re.findall(r"Fishhouse \d.*provenance file.*digest (\w{10})\)", section(document, "Methods")[-1])
        assert found in words(document.provenance[0].text)
        return found

    assert digest(ToyRelease()) == digest(ToyRelease()) != digest(ToyRelease(where="year > 1"))


def test_values_for_the_assessment_close_the_tables(tmp_path):
    offered = [ForAssessment("Length (mm)", 912.345, 8.12, {"sex": "F"}, "Fit"), ForAssessment("M", 0.13456)]
    document = document_of(
        tmp_path, ToyRelease(results("north", offered=offered[:1]), results("south", offered=offered[1:]))
    )
    assert section(document, "Discussion")[-1] == "Table 3 gathers the values for the assessment."
    assert printed(document.tables[2]) == [
        ["Length (mm)", "Females", "912.3", "8.1", "Fit"],
        ["M", "All", "0.135", "–", "–"],
    ]


def test_a_result_table_and_its_exhibit_answer_to_each_other_s_names(tmp_path):
    text = '{{ value("north.trend", "value", year=2001) }} ({{ figure("north.annual") }}; {{ see("north.annual") }}).'
    document = document_of(tmp_path, files={"d.md": text}, text={"discussion": "d.md"})
    assert section(document, "Discussion") == ["1,100 (Figure 1; Table 1)."]
