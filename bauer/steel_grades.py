"""Steel grades by name, and their standards' yield strengths by thickness: see grades.csv."""

import csv
import re
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from bauer.amounts import Amount, yield_strength
from bauer.errors import InputError
from bauer.quantities import LENGTH, STRESS
from bauer.units import SYSTEMS, convert_length

_BETWEEN = r"M?(?: ?(?:GR(?:ADE)?|FY))? ?"  # ~ in a pattern, as in A572 Gr. 50
LONGEST_TEXT = 200


class Grade(NamedTuple):
    name: str
    standard: str
    metric: str  # "16:355 40:345": up to each thickness, its strength
    in_inches: str  # where the standard has its own figures

    def strength(self, thickness: float, units: str, is_round: bool = False) -> float:
        own = "in" if units == "in" and self.in_inches else "mm"
        steps = dict(s.split(":") for s in (self.in_inches if own == "in" else self.metric).split())
        of_rounds, size = steps.pop("round", ""), convert_length(thickness, units, own)
        fitting = [fy for limit, fy in steps.items() if round(size, 6) <= float(limit)]
        if not fitting:
            raise InputError(
                f"bauer has no strength for {self.name} at {LENGTH.text(thickness, units)} thick."
                f" Give the number, in {STRESS.unit(units)}"
            )
        fy = of_rounds if is_round and of_rounds else fitting[0]
        return yield_strength(f"{fy} {SYSTEMS[own].stress}", units)


Strength = float | Grade


def strength_given(value: Amount, units: str) -> Strength:
    return (isinstance(value, str) and grade_named(value)) or yield_strength(value, units)


@lru_cache(maxsize=4096)
def grade_named(text: str) -> Grade | None:
    """The one grade that the text names. Words around it, such as ASTM or J2+N, do not matter."""
    said, found = re.sub(r"[\W_]+", " ", text[:LONGEST_TEXT].upper()), []
    for pattern, grade in _grades():
        said, count = pattern.subn(" ", said)
        found += [grade] * count
    return found[0] if len(set(found)) == 1 else None


@cache
def _grades() -> list[tuple[re.Pattern[str], Grade]]:
    _, *rows = csv.reader(Path(__file__).with_name("grades.csv").read_text("utf-8").splitlines())
    return [
        (
            re.compile(rf"(?:\b|(?<=ASTM))(?:{pattern.replace('~', _BETWEEN)})(?!\d| ?X ?\d)"),
            Grade(name, standard, metric, in_inches),
        )
        for name, standard, pattern, metric, in_inches in rows
    ]
