"""Runs the tests with each dependency at the lowest version that pyproject.toml allows, in a venv of their own.

python .ci/lowest_versions.py [ARGUMENTS FOR PYTEST]. Raise a bound when the code comes to need more.
"""

import os
import subprocess
import sys
import tomllib
from pathlib import Path

root = Path(__file__).resolve().parents[1]
project = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))["project"]
lowest = [requirement.replace(">=", "==") for requirement in project["dependencies"]]
venv = root / ".venv" / "lowest"
python = venv / ("Scripts" if os.name == "nt" else "bin") / "python"
for command in (
    [sys.executable, "-m", "venv", venv],
    [python, "-m", "pip", "install", "-q", *lowest, "-e", ".[test]"],
    [python, "-m", "pytest", "-q", *(sys.argv[1:] or ["-n", "auto"])],
):
    if status := subprocess.run(command, cwd=root).returncode:
        sys.exit(status)
