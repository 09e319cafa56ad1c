"""What a refresh has to do: each thing's fingerprint now, against the one that it was built with."""

import hashlib
import json
from collections.abc import Collection
from dataclasses import dataclass, field

from duckdb import DuckDBPyConnection

from fishhouse.common.errors import FishhouseError, ProjectError, suggest
from fishhouse.config.dependencies import Needs, build_order, with_all_they_need
from fishhouse.config.folder import Folder
from fishhouse.config.project_file import Declarations
from fishhouse.etl.sources.extracts import Extract, find_extracts, label_of
from fishhouse.etl.warehouse import ledger
from fishhouse.etl.warehouse.file import is_current_format
from fishhouse.etl.warehouse.ledger import Fingerprint, Thing
from fishhouse.etl.warehouse.user_tables import content_digest
from fishhouse.refresh import outputs
from fishhouse.refresh.version import version


@dataclass
class Step:
    """One thing to build, if there is a reason to."""

    thing: Thing
    settings: str
    fingerprint: Fingerprint
    extracts: list[Extract] = field(default_factory=list)
    modified: list[int] = field(default_factory=list)  # when each extract was last written
    reasons: list[str] = field(default_factory=list)
    problem: FishhouseError | None = None


@dataclass
class Plan:
    built: dict[Thing, Fingerprint]
    steps: list[Step] = field(default_factory=list)
    removed: list[Thing] = field(default_factory=list)
    left_behind: list[Thing] = field(default_factory=list)  # not asked for, and made from something that changes

    @property
    def stale(self) -> list[Step]:
        return [step for step in self.steps if step.reasons]


def make_plan(
    folder: Folder,
    project: Declarations,
    db: DuckDBPyConnection | None,
    names: Collection[str] = (),
    *,
    force: bool = False,
    papers: bool = True,
) -> Plan:
    # An earlier format is not read before it is migrated. It has an earlier version, so all of it is stale anyway.
    readable = db if is_current_format(db) else None
    plan = Plan(ledger.built(readable) if readable else {})
    needs = _needs(project, db, plan.built)
    wanted = with_all_they_need(_named(project, names), build_order(needs))
    written = outputs.recorded(readable) if readable else {}
    missing = ledger.missing(readable, plan.built) if readable else set()
    digests: dict[Thing, str] = {}
    for thing in (thing for thing in wanted if papers or not thing.is_product):
        step = describe(folder, project, thing)
        step.fingerprint |= _inputs(needs[thing], digests, db)
        digests[thing] = _digest(step.fingerprint)
        step.reasons = [str(step.problem)] if step.problem else _differences(plan.built.get(thing), step.fingerprint)
        step.reasons += ["it is missing from the warehouse"] * (thing in missing)
        step.reasons += _output_faults(folder, project, thing, written) if thing.is_product else []
        step.reasons += ["forced"] * (force and not step.reasons)
        plan.steps.append(step)
    plan.removed = [thing for thing in plan.built if thing not in needs]
    plan.left_behind = _left_behind(plan, digests)
    return plan


def _needs(project: Declarations, db: DuckDBPyConnection | None, built: dict[Thing, Fingerprint]) -> dict[Thing, Needs]:
    known = _recorded_needs(project, built)
    if known.keys() == set(project.things):
        return known
    from fishhouse.config.tracing import trace  # the SQL parser would take a third of an idle refresh

    needs, problems = trace(project, db, known)
    if problems:
        raise ProjectError("\n".join(problems))
    return needs


def _recorded_needs(project: Declarations, built: dict[Thing, Fingerprint]) -> dict[Thing, Needs]:
    """What is unchanged reads what it read before. A paper may read meta, and so whatever joins the project."""
    declared, known = {str(thing): thing for thing in project.things}, {}
    nothing_is_new = built.keys() >= set(project.things)
    for thing in (thing for thing in project.things if thing in built and (nothing_is_new or thing.kind != "paper")):
        own = _own_parts(thing, project.settings_json(thing))
        inputs = {part for part in built[thing].keys() - own.keys() if not part.startswith(("file ", "min_vessels"))}
        if own.items() <= built[thing].items() and inputs <= declared.keys():
            known[thing] = Needs({declared[name] for name in inputs})
    return known


def _own_parts(thing: Thing, settings: str) -> Fingerprint:
    return {"Fishhouse's version": version(), "its SQL" if thing.kind == "view" else "its settings": _digest(settings)}


def _named(project: Declarations, names: Collection[str]) -> list[Thing]:
    known = {thing.name for thing in project.things}
    for name in names:
        if name.lower() not in map(str.lower, known):
            raise ProjectError(f'Nothing in the project is named "{name}". {suggest(name, known)}')
    return [thing for thing in project.things if not names or thing.name.lower() in map(str.lower, names)]


def describe(folder: Folder, project: Declarations, thing: Thing) -> Step:
    """A thing's settings and files. A file that cannot be found is kept as a problem, to be told with the others."""
    settings = project.settings_json(thing)
    step = Step(thing, settings, _own_parts(thing, settings))
    try:
        if thing.kind == "source":
            step.extracts = find_extracts(thing.name, project.sources[thing.name], folder.root)
            step.fingerprint |= {f"file {extract.label}": extract.sha256 for extract in step.extracts}
            step.modified = [extract.path.stat().st_mtime_ns for extract in step.extracts]
        elif thing.is_product:
            step.fingerprint["min_vessels"] = str(project.min_vessels)
            for path in project.product(thing).files(thing.name, folder.root):
                step.fingerprint[f"file {label_of(path, folder.root)}"] = outputs.sha256_of(path) or ""
    except FishhouseError as error:
        step.problem = error
    return step


def _output_faults(
    folder: Folder, project: Declarations, product: Thing, written: dict[str, outputs.Output]
) -> list[str]:
    """A paper that fell back on HTML is tried again, since what its PDF lacked may have been installed."""
    files = [file for file, output in written.items() if output.maker == product]
    wants_pdf = product.kind == "paper" and "pdf" in project.papers[product.name].formats
    no_pdf = wants_pdf and files and not any(file.endswith(".pdf") for file in files)
    return outputs.faults(written, product, folder.out) + ["it has no PDF yet"] * bool(no_pdf)


def _inputs(needs: Needs, digests: dict[Thing, str], db: DuckDBPyConnection | None) -> Fingerprint:
    inputs = {str(thing): digests[thing] for thing in sorted(needs.things)}
    inputs |= {f"your view {'.'.join(view)}": _digest(query) for view, query in needs.own_views.items()}
    inputs |= {f"your macro {name}": _digest(definition) for name, definition in needs.macros.items()}
    if db:
        inputs |= {f"your table {'.'.join(own)}": _digest(content_digest(db, *own)) for own in sorted(needs.own_tables)}
    return inputs


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:24]


def _differences(before: Fingerprint | None, now: Fingerprint) -> list[str]:
    if before is None:
        return ["not built yet"]
    return [
        f"{part} {'is new' if part not in before else 'is gone' if part not in now else 'changed'}"
        for part in now | before
        if before.get(part) != now.get(part)
    ]


def _left_behind(plan: Plan, digests: dict[Thing, str]) -> list[Thing]:
    """What a partial run leaves standing on inputs other than those that it was built from."""
    others = {thing: parts for thing, parts in plan.built.items() if thing not in digests and thing not in plan.removed}
    moved = {str(step.thing): digests[step.thing] for step in plan.stale} | dict.fromkeys(map(str, plan.removed), "")
    behind: list[Thing] = []
    while found := [
        thing for thing, parts in others.items() if any(moved.get(part, old) != old for part, old in parts.items())
    ]:
        for thing in found:
            del others[thing]
            moved[str(thing)] = ""
        behind += found
    return behind
