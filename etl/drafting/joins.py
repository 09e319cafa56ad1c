"""Ties the catch and the fish of some files to the tows or trips of others."""

from fishhouse.etl.drafting.ids import Key, find_reference, measures, without_zeros
from fishhouse.etl.drafting.sources import CATCH, IDS, Draft, plain, samples


def joined(drafts: list[Draft]) -> list[Draft]:
    """Where two files hold the same tows or trips, only the one that has most of them gives them."""
    drafts = list(drafts)
    records = sorted((d for d in drafts if d.kind in CATCH and d.key), key=lambda d: _completeness(d, drafts))
    for parent in reversed(records):
        for table in dict.fromkeys(draft.table for draft in drafts if parent in drafts):
            own = [draft for draft in drafts if draft.table is table]
            if any(draft.parent and draft.parent.table is not table for draft in own):
                continue
            if adopted := _adopted(parent, own, drafts):
                at = drafts.index(own[0])
                drafts[at : at + len(own)] = adopted
    for draft in drafts:
        if (parent := draft.parent or draft).is_padded:
            name = IDS[parent.kind]
            draft.block.guess(f"derive.{name}", without_zeros(name), "one file has lost the leading zeros of its ids")
    return [plain(d.table) if d.kind in CATCH.values() and not (d.key or d.parent) else d for d in drafts]


def _completeness(draft: Draft, drafts: list[Draft]) -> tuple[int, bool]:
    return draft.table.count(draft.key)[1], not any(other.parent is draft for other in drafts)


def _adopted(parent: Draft, own: list[Draft], drafts: list[Draft]) -> list[Draft]:
    """What the drafts of one table become, if its rows refer to the parent's."""
    table, catch = own[0].table, CATCH[parent.kind]
    if table is parent.table:
        for fish in (draft for draft in own if draft.kind == "fish"):
            _tie(fish, parent, parent.key, "as in the " + parent.kind)
        return []
    if any(draft.kind == "fish" for draft in own):
        has_catch = any(draft.parent is parent and draft.kind == catch for draft in drafts)
        children = [draft for draft in own if draft.kind == "fish" or (draft.kind == catch and not has_catch)]
    elif all(draft.kind in (*CATCH, *CATCH.values(), "table") for draft in own):
        children = [draft for draft in samples(table, parent.kind, has_signs=False) or own if draft.kind == catch]
    else:
        return []
    others = [header for draft in children for header in [*measures(draft.found), draft.found.get("species")] if header]
    for key in _keys(parent, drafts) if children else []:
        if found := find_reference(table, others, parent.table, key):
            reference, share, is_padded = found
            if key is not parent.key:
                parent.identify(IDS[parent.kind], key, "another file refers to this")
            for child in children:
                _tie(
                    child,
                    parent,
                    reference,
                    f"{share:.0%} of these ids are in {min(parent.table.files.paths.values()).name}",
                )
            parent.is_padded |= is_padded
            return children
    return []


def _keys(parent: Draft, drafts: list[Draft]) -> list[Key]:
    """Its id or, while nothing depends on that, any other header that is as good a one."""
    table = parent.table
    if any(draft.parent is parent for draft in drafts):
        return [parent.key]
    others = [h for h in table.headers if h.filled == table.rows and h not in (*parent.found.values(), *parent.key)]
    return [parent.key, *([header] for header in others if table.count([header])[1] == table.rows)]


def _tie(child: Draft, parent: Draft, key: Key, why: str) -> None:
    child.parent = parent
    child.identify(IDS[parent.kind], key, why)
    child.block.keys.get("derive", {}).pop(IDS[parent.kind], None)
