"""The words for growth models, their parameters and what they describe."""

from dataclasses import dataclass

from fishhouse.analysis.methods.growth.settings import MODEL_NAMES

MODELS = MODEL_NAMES
PARAMETERS = {
    "a": ("a", ""),
    "b": ("b", ""),
    "linf": ("L∞", "mm"),
    "winf": ("W∞", "kg"),
    "k": ("k", "per year"),
    "t0": ("t₀", "years"),
    "slope": ("c", "mm per year"),
    "v": ("v", "kg"),
    "big_v": ("V", "kg"),
    "rho": ("ρ", ""),
    "j": ("J", ""),
    "sd": ("σ", "mm"),
    "cv": ("CV", ""),
}
"""Symbol and unit, in the order in which they are printed."""
QUANTITIES = {
    "a": "Length-weight multiplier",
    "b": "Length-weight exponent",
    "linf": "Asymptotic length",
    "winf": "Asymptotic weight",
    "k": "Growth coefficient",
    "t0": "Age at zero size",
    "slope": "Change in the asymptote",
    "v": "Weight before recruitment",
    "big_v": "Weight at recruitment",
    "rho": "Ford's growth coefficient",
    "j": "Pre-recruit weight ratio",
    "sd": "SD of length at age",
    "cv": "CV of length at age",
}


@dataclass(frozen=True)
class Relation:
    name: str
    x: str
    x_unit: str
    y: str
    y_unit: str


RELATIONS = {
    "weight_at_length": Relation("weight at length", "Length", "mm", "Weight", "kg"),
    "length_at_age": Relation("length at age", "Age", "years", "Length", "mm"),
    "weight_at_age": Relation("weight at age", "Age", "years", "Weight", "kg"),
}
