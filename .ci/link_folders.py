"""Links the top-level folders into fishhouse/, where they install, so that editors and checkers can follow imports.

The links are to whole folders, so a new file needs no second install. Git ignores them.
"""

import subprocess
import sys
import tomllib
from pathlib import Path

root = Path(__file__).resolve().parents[1]
folders = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]["package-dir"]
for package, folder in folders.items():
    link = root.joinpath(*package.split("."))
    if link.exists():
        continue
    if sys.platform == "win32":  # a junction, unlike a symbolic link, needs no privilege
        subprocess.run(["cmd", "/c", "mklink", "/J", link, root / folder], check=True)
    else:
        link.symlink_to(Path("..", folder), target_is_directory=True)
