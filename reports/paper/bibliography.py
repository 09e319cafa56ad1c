"""Citations, and the list of the works that the finished text cites."""

import re
from collections.abc import Callable, Iterable, Mapping

from fishhouse.common.errors import ProjectError, suggest
from fishhouse.reports.document.blocks import Block, Paragraph, Text, spans, words
from fishhouse.reports.paper import markdown
from fishhouse.reports.paper.settings import Reference


class Bibliography:
    """The author's references replace a method's of the same key. Methods that share a work list it once."""

    def __init__(self, own: Mapping[str, Reference]) -> None:
        self._own = own
        self._works: list[tuple[str, Reference]] = []

    def citer(self, references: Mapping[str, Reference]) -> Callable[..., str]:
        """The function `cite` of a template that may cite these references."""
        known = {**references, **self._own}

        def cite(*keys: str, narrative: bool = False) -> str:
            if unknown := [key for key in keys if key not in known]:
                raise ProjectError(f'There is no reference "{unknown[0]}". {suggest(str(unknown[0]), known)}')
            return "; ".join(self._citation(key, known[key], narrative) for key in keys)

        return cite

    def entries(self, text: Iterable[Block]) -> list[Paragraph]:
        """The works that some text links to, in alphabetical order."""
        cited = {span.link for span in spans(text)}
        listed = [
            Paragraph(_entry(key, work), "reference", f"reference_{place}")
            for place, (key, work) in enumerate(self._works)
            if f"#reference_{place}" in cited
        ]
        return sorted(listed, key=lambda entry: words(entry.text).casefold())

    def _citation(self, key: str, work: Reference, narrative: bool) -> str:
        same = [work.entry == other.entry or (key, work.cite) == (name, other.cite) for name, other in self._works]
        if not any(same):
            self._works.append((key, work))
        label = re.sub(r",? (\d{4}[a-z]?|in press|n\.d\.)$", r" (\1)", work.cite) if narrative else work.cite
        return markdown.link(label, f"reference_{[*same, True].index(True)}")


def _entry(key: str, work: Reference) -> Text:
    try:
        return markdown.parse_line(work.entry)
    except markdown.MarkdownError as error:
        raise ProjectError(f"references.{key}: {error}") from None
