"""I is Σ(own I + A·d²). Tell which of the two a term is, and whose."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from bauer.audit.sections.model import OWN_SHARE, PLATE, ROUND
from bauer.audit.sections.terms import Term, has_digits, is_close, mark, signature
from bauer.spreadsheet.nodes import Node


class Known(NamedTuple):
    kind: str  # "arm" for A·d², "base" for A·y², and "shift" for the whole −A·ȳ²
    parts: tuple[int, ...]
    value: float


class Transfers:
    """Tells the parallel-axis terms among the terms of a sum, by their values today."""

    def __init__(self, areas: Sequence[float], levels: Sequence[float]) -> None:
        parts, area = list(zip(areas, levels, strict=True)), sum(areas)
        centroid = sum(a * y for a, y in parts) / area
        self.known: dict[float, list[Known]] = defaultdict(list)  # by mark
        alike = defaultdict(list)
        for n, (a, y) in enumerate(parts):
            is_off_axis = abs(y - centroid) > 1e-9 * abs(y)
            arm = a * (y - centroid) ** 2 if is_off_axis else 0.0
            for kind, value in (("arm", arm), ("base", a * y * y)):
                self.known[mark(value)].append(Known(kind, (n,), value))
                alike[kind, f"{value:.9g}"].append((n, value))
        for (kind, _), its in alike.items():
            if len(its) > 1:  # one term may serve parts that are alike
                numbers, values = zip(*its, strict=True)
                self.known[mark(sum(values))].append(Known(kind, numbers, sum(values)))
        self.known[mark(area * centroid**2)].append(Known("shift", (), -area * centroid**2))
        self.known.pop(0, None)
        self.whole = sum(a * (y - centroid) ** 2 for a, y in parts)

    def sort(self, terms: Sequence[Term]) -> tuple[float, dict[Known, Term], list[Term]]:
        """The factor of the sum's unit, the terms that are known, and the rest."""
        values = [term.exact for term in terms]
        ratios = (v / known.value for v in values for known in self.known.get(mark(v), ()))
        votes = Counter(float(f"{each:.6g}") for each in ratios if each > 0)
        factor = votes.most_common(1)[0][0] if votes else 0
        found: dict[Known, Term] = {}
        rest = []
        for term, value in zip(terms, values, strict=True):
            near = (each for each in self.known.get(mark(value), ()) if each not in found)
            if known := next((k for k in near if is_close(value, factor * k.value, 1e-6)), None):
                found[known] = term
            else:
                rest.append(term)
        return factor, found, rest


def kind_by_own(own: Term, area: Term, factor: float) -> tuple[str, Node] | None:
    """A part's kind and height, if `own` is its own I in a unit `factor` times the areas'."""
    # A table may have a column for the half that makes a triangle of a rectangle.
    halves = {signature(node) for node, _ in area.factors if node.value in (0.5, 1)}
    left = {key: power for key, power in own.over(area).items() if power > 0 or key not in halves}
    if list(left.values()) != [2] or area.powers.get(key := next(iter(left)), 0) <= 0:
        return None
    size = own.factor(key)
    share = own.exact / factor / area.exact / size.exact**2
    if not share > 0:
        return None
    # With each share of A·size² goes the height, in sizes: a round may be given by its radius.
    kinds = [(kind, known, 1) for kind, known in (*OWN_SHARE.items(), (PLATE, 1 / 3))]
    if any(has_digits(area.coefficient, math.pi * n) for n in range(1, 13)):
        kinds.append((ROUND, 1 / 4, 2))
    for kind, known, height in kinds:
        if has_digits(scale := math.sqrt(share / known), 1):
            # Another plate's size may have the same value, so take the one that is in this area.
            its = area.factor(key)
            return kind, its * (size.exact / its.exact * scale * height)
    return None


def is_made_of(term: Term, area: Term) -> bool:
    """Whether the term is a product of this part's sizes alone, as its own I would be."""
    mine, its = term.powers, area.powers
    return len(its) > 1 and len(mine) > 1 and mine.keys() <= its.keys() and term.highest_power > 1
