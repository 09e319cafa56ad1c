"""The tutorial works word for word. FISHHOUSE_BIN names the folder of another installation to try it with."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.manual import blocks, page
from tests.projects import paper_text


def run_in_shell(script, folder):
    installed = os.environ.get("FISHHOUSE_BIN", Path(sys.executable).parent)
    environment = os.environ | {"PATH": f"{installed}{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run(["sh", "-ec", script], cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.skipif(os.name == "nt", reason="a Unix shell")
def test_the_tutorial(tmp_path):
    printed = run_in_shell("".join(blocks("tutorial", "sh")), tmp_path)
    assert [shown for shown in blocks("tutorial", "text") if shown not in printed] == []
    text = paper_text(tmp_path / "scup/out/scup_index.pdf")
    assert re.search(r"The index reached 6\.99 kg per tow in 2023 \(Table \d\)\.", text)
    for mentioned in re.findall(r"`(fishhouse (?:tables|lineage) [^`]+)`", page("tutorial")):
        assert "stratum_means" in run_in_shell(mentioned, tmp_path / "scup")


@pytest.mark.skipif(os.name == "nt", reason="a Unix shell")
def test_the_commands_on_exports(tmp_path):
    assert "\n-9999 1 1 1 1\n" in run_in_shell("".join(blocks("exports", "sh")), tmp_path)
