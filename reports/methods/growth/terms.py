"""The words for growth models, their parameters and what they describe."""

from dataclasses import dataclass

MODELS = {
    "length_weight": "length-weight",
    "von_bertalanffy": "von Bertalanffy",
    "sloped_von_bertalanffy": "sloped von Bertalanffy",
    "weight_von_bertalanffy": "von Bertalanffy in weight",
    "schnute": "Schnute",
}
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
}
"""Symbol and unit, in the order in which they are printed."""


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
