"""Points out labels that two inputs spell differently, and that would therefore fail to join."""

from collections import defaultdict
from itertools import combinations

from fishhouse.analysis.engine.run import Run
from fishhouse.common.phrases import listed

JOINED_ON = ("stratum", "region", "fleet", "gear", "species", "sex", "length_type")


def warn_of_spellings(run: Run) -> None:
    """The loader unifies spellings within one source. This compares an analysis's inputs with each other."""
    given = [name for name, input_ in run.settings.inputs().items() if getattr(input_, "reference", None)]
    for column in dict.fromkeys([*JOINED_ON, *run.by]):
        having = [setting for setting in given if run.columns(f"input_{setting}").get(column) == "VARCHAR"]
        spelled = {setting: _spellings(run, setting, column) for setting in having if len(having) > 1}
        for one, other in combinations(spelled, 2):
            shared = sorted(spelled[one].keys() & spelled[other].keys())
            apart = [
                spelled[one][key] | spelled[other][key] for key in shared if spelled[one][key] != spelled[other][key]
            ]
            if apart:
                problem = f"The inputs {one} and {other} spell some of their {column} labels differently"
                examples = listed((" / ".join(f'"{label}"' for label in sorted(labels)) for labels in apart), most=4)
                run.warn(
                    f"{problem} ({examples}), so those do not match. If they mean the same, set "
                    f'derive = {{ {column} = "upper({column})" }} on both sources.',
                    public=f"{problem}, so those do not match.",
                )


def _spellings(run: Run, setting: str, column: str) -> dict[str, set[str]]:
    found = defaultdict(set)
    for label in run.levels(f"input_{setting}", column):
        found["".join(label.casefold().split())].add(label)
    return found
