"""Makes findings fit to print: with no business's name, and no number that tells of a withheld cell."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from string import Formatter

import pandas as pd

from fishhouse.common.concerns import concerns
from fishhouse.common.findings import Finding, Group, Scope
from fishhouse.reports.confidentiality.businesses import BUSINESSES, business
from fishhouse.reports.confidentiality.masks import among, cells_of
from fishhouse.reports.confidentiality.screen import Screen

HIDDEN = "[withheld]"
UNSAID = ["A caveat on the results", " is withheld, because it tells of confidential data."]


def made_safe(finding: Finding, screens: Sequence[Screen], settings: Collection[str]) -> Finding:
    """The finding at its own level, less what is confidential in any of some analyses. `settings` are no secret."""
    finding = replace(finding, advice="", evidence="")
    if not (screens := [screen for screen in screens if screen.applies]):
        return finding
    scope: Scope = [({k: v for k, v in group.items() if k not in BUSINESSES}, years) for group, years in finding.scope]
    tables = [screen.table(name) for screen in screens for name in screen.tables]
    is_secret = scope != [(dict(group), years) for group, years in finding.scope] or any(
        _is_withheld(table, group, years)
        for table in tables
        if any(table.get("withheld", []))
        for group, years in finding.scope or [({}, [])]
    )
    names = set[str]().union(*(screen.businesses for screen in screens))
    templates = concerns()[finding.code].says.split("{when}") if finding.code in concerns() else []
    pieces = [_without(*pair, is_secret, names, settings) for pair in zip(templates, finding.wording, strict=False)]
    if len(pieces) != len(finding.wording) or None in pieces:  # its words are another version's, so none can be trusted
        return replace(finding, scope=scope, wording=UNSAID if is_secret else finding.wording)
    wording = [re.sub(r"(?<=\. )some\b", "Some", piece or "") for piece in pieces]
    return replace(finding, scope=scope, wording=[re.sub(r"^some\b", "Some", wording[0]), *wording[1:]])


def _is_withheld(table: pd.DataFrame, group: Group, years: list[int]) -> bool:
    """Whether the table withholds any of these years of a group or, if it has no years, all of the group."""
    keys = [key for key in group if key in table]
    rows = table[among(cells_of(table, keys), cells_of(pd.DataFrame([dict(group)]), keys))]
    if "year" not in rows:
        return bool(len(rows) and rows.withheld.all())
    return bool(rows.withheld[rows.year.isin(years) | (not years)].any())


def _without(template: str, said: str, is_secret: bool, names: set[str], settings: Collection[str]) -> str | None:
    """A piece of a sentence with its confidential blanks emptied again. None if it was not made from the template."""
    parts = list(Formatter().parse(template))
    pattern = "".join(
        re.escape(words) + ("" if name is None else f"({_pattern(spec)})") for words, name, spec, _ in parts
    )
    if not (found := re.fullmatch(pattern, said, re.DOTALL)):
        return None
    fillings, safe = iter(found.groups()), ""
    for words, name, spec, _ in parts:
        safe += words
        if name is not None:
            filling = next(fillings)
            items = re.split(", | and ", _chosen(spec, filling)) if name == "names" else []
            items += re.findall(f"(?:{'|'.join(BUSINESSES)}) ([^,;()]+)", filling)
            is_number = name in ("n", "total") or bool(re.search(r"\d", filling))
            if (is_secret and is_number and name not in settings) or names.intersection(map(business, items)):
                filling = _vague(spec, name == "n" or (name != "names" and "#" in (spec or "")))
            safe += filling
    return safe


def _pattern(spec: str | None) -> str:
    """What a blank can have become. `{n:# tow was|# tows were}` is one of its two forms."""
    forms = spec.split("|") if spec and "|" in spec else ["#"]
    return "|".join(".*?".join(map(re.escape, form.split("#"))) for form in sorted(forms, key=len, reverse=True))


def _chosen(spec: str | None, filling: str) -> str:
    """What stands for the # in a blank's form."""
    for form in reversed(spec.split("|") if spec and "|" in spec else []):
        before, _, after = form.partition("#")
        if filling.startswith(before) and filling.endswith(after):
            return filling.removeprefix(before).removesuffix(after)
    return filling


def _vague(spec: str | None, is_count: bool) -> str:
    """The plural form, so that even the grammar does not tell of a single record."""
    word = "some" if is_count else HIDDEN
    return spec.split("|")[1].replace("#", word) if spec and "|" in spec else word
