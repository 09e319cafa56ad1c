"""Every finding is declared once, is listed in the manual, and is worded for its two readers."""

import re
from typing import get_args

import pytest

from fishhouse.common.concerns import Level, Topic, concerns
from tests.lists import findings_page
from tests.manual import DOCS, page


def written_in(*folders):
    paths = (path for folder in folders for kind in ("py", "sql") for path in (DOCS.parent / folder).rglob(f"*.{kind}"))
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)


def test_the_page_lists_every_code():
    assert page("findings") == findings_page(), "run make lists"


def test_the_codes_that_are_raised_are_those_declared():
    code = written_in("etl", "analysis", "sql", "fishhouse/refresh")
    assert set(re.findall(r'(?:run\.find|findings\.add)\(\s*"(\w+)"', code)) - concerns().keys() == set()
    assert concerns().keys() - set(re.findall(r"""["'](\w+)["']""", code)) == set()


@pytest.mark.parametrize("concern", concerns().values(), ids=lambda concern: concern.code)
def test_a_reader_is_told_of_no_setting_or_column(concern):
    assert concern.level in get_args(Level) and concern.topic in get_args(Topic)
    assert not re.search(r"[a-z]_[a-z]| = |`", re.sub(r"\{[^}]*\}", "", concern.says))
