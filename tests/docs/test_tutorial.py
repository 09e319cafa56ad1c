"""The tutorial works word for word. FISHHOUSE_BIN names the folder of another installation to try it with."""

import os
import re
import shutil

import pytest

from tests.docs.shell import INSTALLED, run_in_shell
from tests.manual import blocks, page
from tests.projects import paper_text


@pytest.mark.skipif(os.name == "nt", reason="a Unix shell")
def test_the_tutorial(tmp_path):
    printed = run_in_shell("".join(blocks("tutorial", "sh")), tmp_path)
    assert [shown for shown in blocks("tutorial", "text") if shown not in printed] == []
    text = paper_text(tmp_path / "scup/out/scup_index.pdf")
    assert re.search(r"The index reached 6\.99 kg per tow in 2023 \(Table \d\)\.", text)
    for mentioned in re.findall(r"`(fishhouse (?:tables|lineage) [^`]+)`", page("tutorial")):
        assert "stratum_means" in run_in_shell(mentioned, tmp_path / "scup")


@pytest.mark.skipif(os.name == "nt", reason="a Unix shell")
def test_the_commands_on_exports(tmp_path, request):
    if not INSTALLED:  # the page starts with the same example as the page of commands, which has built it
        shutil.copytree(request.getfixturevalue("survey"), tmp_path / "exports")
    assert "\n-9999 1 1 1 1\n" in run_in_shell("".join(blocks("exports", "sh")), tmp_path)
