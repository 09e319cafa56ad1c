import re
from functools import cache

import pytest

from fishhouse import Project
from fishhouse.config.folder import Folder
from fishhouse.config.starter import add_examples


def as_html(folder):
    """Make the papers HTML, which takes a fraction of a PDF's time, with few replicates, peels and profile runs."""
    file = folder / "fishhouse.toml"
    toml = re.sub(r"(?m)^formats = .*\n", "", file.read_text(encoding="utf-8"))
    toml = re.sub(r"(?m)^\[papers\.\w+\]$", '\\g<0>\nformats = ["html"]', toml)
    toml = re.sub(r"(?m)^((?:q|catch_cv) = .*\[[\d.]+), .*(, [\d.]+\])", r"\1\2", toml)
    toml = toml.replace("[0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.2, 1.3, 1.4]", "[0.6, 1.0, 1.4]")  # the discussion quotes 1.0
    toml = toml.replace("bootstrap = 1000", "bootstrap = 100").replace("retrospective = 5", "retrospective = 2")
    file.write_text(toml, encoding="utf-8")


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """Gives an example's project and folder, which it builds once."""

    @cache
    def example(name):
        add_examples(Folder(folder := tmp_path_factory.mktemp(name)), [name])
        as_html(folder)
        (project := Project(folder)).run()
        return project, folder

    return example
