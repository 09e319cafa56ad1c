import pytest

from fishhouse import Project
from tests.docs.shell import run_commands
from tests.fishhouse.harbor import edit


@pytest.fixture(scope="session")
def survey(tmp_path_factory):
    """The project that the first commands of the manual make, after a revision of its data."""
    folder = tmp_path_factory.mktemp("survey")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        patch.setattr("fishhouse.examples.survey.simulate.FIRST_MEASURED", 2020)  # the pages show none of the fish
        run_commands("commands")
        edit(folder / "fishhouse.toml", "factor = 1.25", "factor = 1.5")
        Project(folder).run(papers=False)
    return folder
