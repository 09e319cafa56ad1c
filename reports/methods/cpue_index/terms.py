"""The words for what a catch rate index measures."""

import re
from dataclasses import dataclass

from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.wording import plain_name, sentence_case, species_name, spoken

COUNTS = {
    "kept_n": "the number kept",
    "kept_n+released_n": "the number kept or released",
    "kept_kg": "the weight kept",
    "number": "the number caught",
    "weight_kg": "the weight caught",
}
EFFORTS = {"anglers*hours": "angler-hour", "hours*anglers": "angler-hour", "hours": "hour", "anglers": "angler"}
EFFORTS |= {"swept_km2": "km² swept"}
ARITHMETIC = re.compile(r"[\w\s*+/.-]+")
RANDOM = re.compile(r"\(1 \| ([^)]+)\)")


@dataclass(frozen=True)
class Terms:
    """`effort` is the unit of effort, in the singular. It and `catch` are empty if they are the user's own SQL.

    `rate` defines the catch rate in any case. `sample` is what one record is called.
    """

    species: str
    catch: str
    effort: str
    unit: str
    rate: str
    survey: bool
    sample: str
    samples: str


def terms_of(results: Results) -> Terms:
    settings, [used] = results.settings, results.table("sampling").to_dict("records")
    sample, samples = settings.sample_names(used["survey"])
    count, effort = (re.sub(r"\s", "", used[name]).lower() for name in ("count_sql", "effort_sql"))
    counted = settings.distribution != "delta"
    measure = "kg" if count.endswith("_kg") else "fish" if count in COUNTS or counted else "catch"
    catch, per = COUNTS.get(count, ""), (EFFORTS | {"1": sample}).get(effort, "")
    own_catch = "the count" if counted else "the recorded catch"
    rate = catch or own_catch + ("" if count.isidentifier() else _in_words(used["count_sql"]))
    rate += f" per {per or 'unit of effort' + _in_words(used['effort_sql'])}"
    unit, species = f"{measure} per {per or 'unit of effort'}", species_name(settings) or "the species"
    return Terms(species, catch, per, unit, rate, bool(used["survey"]), sample, samples)


def _in_words(sql: str) -> str:
    words = " ".join(spoken(sql).replace("*", " × ").split())
    return f" ({words})" if ARITHMETIC.fullmatch(sql) and "case " not in sql.lower() else ""


def factor_name(term: str) -> str:
    """A factor, interaction or formula as a paper prints it: year × trip type + vessel (random)."""
    return " + ".join(
        " × ".join(map(plain_name, random[1].split(":"))) + " (random)"
        if (random := RANDOM.fullmatch(part))
        else " × ".join(map(plain_name, part.split(":")))
        for part in term.split(" + ")
    )


def species_label(name: str) -> str:
    """Another species, for a table or an axis: "Red porgy" for a name in capitals, but a short code as it is."""
    return sentence_case(name.lower() if name.isupper() and len(name) > 2 else name)
