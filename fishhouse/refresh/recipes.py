"""Telling an edit of the project from a change in the data, by the settings that earlier results were made with."""

import json
from collections.abc import Collection
from typing import Any

from duckdb import DuckDBPyConnection
from pydantic import ValidationError

from fishhouse.common.errors import ProjectError
from fishhouse.common.quoting import text
from fishhouse.config.project_file import Declarations
from fishhouse.etl.warehouse import ledger, meta
from fishhouse.etl.warehouse.ledger import Thing

Recipe = dict[str, Any]
"""The settings of a thing and of all that it reads, with a digest of each of the user's views and macros among them."""

_ONLY_WORDS = ("accept", "description", "simulated", "species_name")


class Edits:
    """Make one before anything is dropped. An analysis's recipe is stored, as a partial run may withdraw it."""

    def __init__(self, db: DuckDBPyConnection, project: Declarations) -> None:
        self.db, self.project = db, project
        self._things = {str(thing): thing for thing in project.things}
        withdrawn = {name: json.loads(recipe) for name, recipe in db.execute("FROM meta.recipes").fetchall()}
        self._before = withdrawn | _recipes(db)

    def keep(self, withdrawn: Collection[Thing]) -> None:
        """Store the recipes of what is withdrawn now, and forget those of what is built or has left the project."""
        self.db.execute(f"DELETE FROM meta.recipes WHERE thing NOT IN ({', '.join(map(text, self._things))})")
        self.db.execute("DELETE FROM meta.recipes WHERE thing IN (SELECT kind || ' ' || name FROM meta.builds)")
        meta.record(self.db, "recipes", [(thing, json.dumps(self._before[str(thing)])) for thing in withdrawn])

    def of_source(self, name: str) -> set[str]:
        """The keys of a source that were changed."""
        source = str(Thing("source", name))
        return self._changed_keys(source, self._before[source][source])

    def among(self, analyses: Collection[str]) -> set[str]:
        """Those of the analyses, now built again, whose own settings changed or those of anything that they read."""
        now = _recipes(self.db)
        names = {name: str(Thing("analysis", name)) for name in analyses}
        return {name for name, thing in names.items() if self._differ(self._before.get(thing, {}), now[thing])}

    def _differ(self, before: Recipe, now: Recipe) -> bool:
        return before.keys() != now.keys() or any(
            before[part] != now[part] and (part not in self._things or self._changed_keys(part, before[part]))
            for part in now
        )

    def _changed_keys(self, name: str, before: dict[str, Any]) -> set[str]:
        thing = self._things[name]
        now = json.loads(self.project.settings_json(thing))
        if before != now and thing.kind != "view":
            try:  # an earlier release wrote fewer keys
                before = type(self.project.settings(thing)).model_validate(before).model_dump(mode="json")
            except (ValidationError, ProjectError):
                return set(now)
        return {key for key in now if before.get(key) != now[key] and key not in _ONLY_WORDS}


def _recipes(db: DuckDBPyConnection) -> dict[str, Recipe]:
    fingerprints = {str(thing): parts for thing, parts in ledger.built(db).items()}
    found = db.execute("SELECT kind || ' ' || name, settings FROM meta.settings").fetchall()
    settings = {thing: json.loads(given) for thing, given in found}

    def recipe(thing: str) -> Recipe:
        whole = {thing: settings[thing]}
        for part, digest in fingerprints.get(thing, {}).items():
            if part in settings:
                whole |= recipe(part)
            elif part.startswith(("your view ", "your macro ")):
                whole[part] = digest
        return whole

    return {thing: recipe(thing) for thing in settings}
