"""The review page: what it shows, where it may go, and how a browser takes it."""

import json
import shutil
import subprocess
from urllib.parse import unquote

import pytest
from lxml import html

from fishhouse import DataError, Project
from fishhouse.etl.warehouse.file import connect
from fishhouse.review import plots, rows
from tests.fishhouse.harbor import PAPER, QUICK_ANALYSIS, SOURCES, append, as_user, command, edit, harbor

MARKUP = "<img src=x onerror=document.title=1></script>"
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")


def read(path):
    return html.fromstring(path.read_text(encoding="utf-8"))


def words(element):
    return " ".join(" ".join(element.itertext()).split())


@pytest.fixture(scope="module")
def morning_after(tmp_path_factory):
    """The 2021 catch is gone, a row is unreadable, and a later run was stopped. Names and values hold markup."""
    folder = tmp_path_factory.mktemp("review")
    lenient = SOURCES.replace(
        '"catch.csv"', f'"catch.csv"\non_error = "set_aside"\nexclude."{MARKUP}" = "weight_kg > 99"'
    )
    analysis = QUICK_ANALYSIS.replace("analyses.cod", f'analyses."{MARKUP}"')
    project = harbor(folder, lenient + analysis + PAPER.replace("papers.note", 'papers."my note"'))
    project.run()
    edit(folder / "catch.csv", "c,cod,10", f"a,eel,100\nb,hake,{MARKUP}")
    project.run()
    append(folder / "fishhouse.toml", "[refresh]\nmax_rows_lost_pct = 1\n")
    edit(folder / "tows.csv", "d,2021,1\n", "")
    with pytest.raises(DataError):
        project.run()
    assert project.review() == folder / "review.html"
    return folder


def test_it_shows_findings_with_their_rows_and_series_over_the_last(morning_after):
    page = read(morning_after / "review.html")
    assert words(page.body).startswith("Confidential: this page is unmasked.")
    cards = {card.findtext(".//code"): card for card in page.xpath("//article[contains(@class, 'serious')]")}
    assert list(cards)[:2] == ["records_lost", "estimates_revised"]
    assert f"catch.csv 5 weight_kg {MARKUP}" in words(cards["rows_set_aside"])
    assert "2021, before: 1" in words(cards["records_lost"].find(".//svg"))
    assert cards["estimates_revised"].xpath(".//g/circle/title/text()") == [
        "2020, before: 3",
        "2021, before: 5",
        "2020: 3",
        "2021: 0",
    ]
    told = ("A later run failed", "max_rows_lost_pct = 1", "Out of date: source tows", f"rule rows {MARKUP} 1")
    assert [said for said in told if said not in words(page.body)] == []


def test_its_links_lead_to_the_papers_from_wherever_it_is(morning_after, tmp_path):
    assert command(morning_after, "review", "--output", tmp_path / "r.html").status == 0
    page = read(tmp_path / "r.html")
    links = [link for link in page.xpath("//@href") if link[0] != "#"]
    assert links and all((tmp_path / unquote(link)).is_file() for link in links)
    assert {link[1:] for link in page.xpath("//nav//@href")} <= set(page.xpath("//@id"))


@pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")
def test_a_browser_fetches_nothing_keeps_text_as_text_and_fits_it_on_a_phone(morning_after, tmp_path):
    """A frame of a phone's width holds the page, and the script around it reports what the browser made of it."""
    (tmp_path / "frame.html").write_text(
        f'<iframe width="400" src="{(morning_after / "review.html").as_uri()}" onload="'
        "const page = contentDocument, all = [...page.querySelectorAll('svg')];"
        "document.querySelector('pre').textContent = JSON.stringify({"
        "fetched: contentWindow.performance.getEntriesByType('resource').length,"
        "active: page.querySelectorAll('img, script, link, iframe, object').length,"
        "spills: page.documentElement.scrollWidth > page.documentElement.clientWidth,"
        "drawn: all.length > 3 && all.every(plot => plot.querySelector('g.now').getBBox().width > 0),"
        'banner: contentWindow.getComputedStyle(page.body.firstElementChild).color, text: page.body.innerText})">'
        "</iframe><pre></pre>"
    )
    quiet = ["--disable-gpu", "--disable-background-networking", "--disable-component-update", "--no-first-run"]
    call = [CHROMIUM, "--headless", "--no-sandbox", *quiet, "--allow-file-access-from-files", "--dump-dom"]
    call += [f"--user-data-dir={tmp_path / 'profile'}", (tmp_path / "frame.html").as_uri()]
    seen = json.loads(html.fromstring(subprocess.run(call, capture_output=True, timeout=120).stdout).findtext(".//pre"))
    assert MARKUP in seen.pop("text")
    assert seen == {"fetched": 0, "active": 0, "spills": False, "drawn": True, "banner": "rgb(255, 255, 255)"}


def test_an_analysis_s_evidence_gets_the_file_and_line_of_each_tow(full, tmp_path):
    record = {
        "code": "x",
        "level": "caveat",
        "topic": "data",
        "wording": ["Odd."],
        "advice": "",
        "origin": "analysis cod",
    }
    record |= {"scope": [[{}, [2021]]], "evidence": "SELECT tow_id, year FROM staging.tows"}
    as_user(tmp_path, f"INSERT INTO cod.warnings (record) VALUES ('{json.dumps(record)}')")
    [card] = read(full.review()).xpath("//article[.//code = 'x']")
    assert words(card.find(".//table")) == "file line tow_id year tows.csv 4 c 2021 tows.csv 5 d 2021"


@pytest.mark.parametrize(
    ("output", "says"), [("out/r.html", "never goes in"), ("tows.csv", "ends in .html"), ("no/r.html", "that exists")]
)
def test_where_it_may_not_go(built, output, says):
    done = command(built, "review", "--output", built / output)
    assert done.status == 2 and says in done.err


def test_only_an_earlier_review_is_replaced_and_a_run_that_succeeds_clears_the_failure(morning_after, tmp_path):
    project = Project(shutil.copytree(morning_after, tmp_path, dirs_exist_ok=True))
    append(tmp_path / "tows.csv", "d,2021,1\n")
    project.run()
    assert "A later run failed" not in words(read(project.review()))
    (tmp_path / "review.html").write_text("mine")
    assert (command(tmp_path, "review").status, (tmp_path / "review.html").read_text()) == (2, "mine")


def test_a_slow_or_broken_query_costs_only_its_own_table(monkeypatch):
    monkeypatch.setattr(rows, "MOST_SECONDS", 0.05)
    with connect() as db:
        assert "too long" in rows.first_rows(db, "SELECT count(*) FROM range(1e13::BIGINT) WHERE range % 7 = 3").fault
        assert "cannot be read" in rows.first_rows(db, "FROM gone").fault
        assert rows.first_rows(db, "FROM range(1e13::BIGINT)").has_more


@pytest.mark.parametrize("values", [[0.0], [-3.0, -1.0], [1e-12, None, float("inf")], [5e13, -2.0]])
def test_any_series_stays_inside_its_plot(values):
    drawn = plots.plot("", dict(enumerate(values, 2000)), {}, flagged=[1999])
    marks = [mark for run in drawn.now for mark in run]
    assert marks and all(plots.LEFT < x < plots.RIGHT and plots.TOP <= y <= plots.BOTTOM for x, y, _ in marks)
