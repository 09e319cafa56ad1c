"""Everything that users may rely on is in public_surface.txt. make lists adds lines; never remove or alter one."""

import re

from tests.lists import surface
from tests.manual import pinned_surface


def still_holds(line, now):
    """A command or a function may gain options and a kind may gain columns, but none may lose or reorder any."""
    if line.endswith(" required"):  # a key may become optional
        return any(other.split()[:2] == line.split()[:2] for other in now)
    if not line.startswith(("command ", "kind ", "python Project.")):
        return line in now
    old = re.findall(r"[^\s(),]+", line)
    grown = (re.findall(r"[^\s(),]+", other) for other in now)
    return any(new[:2] == old[:2] and [word for word in new if word in old] == old for new in grown)


def test_all_of_the_public_surface_is_pinned():
    assert set(surface()) - pinned_surface() == set()


def test_all_that_was_pinned_is_still_there():
    now = set(surface())
    assert [line for line in pinned_surface() if not line.startswith("columns ") and not still_holds(line, now)] == []


def test_a_lost_option_or_a_changed_default_is_noticed():
    assert still_holds("command run names --force", {"command run names --accept --force"})
    assert not still_holds("command run names --force", {"command run names --accept", "command x names --force"})
    assert not still_holds("python Project.run(self, force=False)", {"python Project.run(self, force=True)"})
