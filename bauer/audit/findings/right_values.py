"""What a cell should hold: a section's true result, in the cell's own unit."""

import math
from collections.abc import Iterable

import numpy as np

from bauer.audit.sections.model import Key, Truth
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import nearest_unit, signature, terms_of
from bauer.audit.sections.units import Units
from bauer.audit.wording import POWERS
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.nodes import Node, Prints


def as_node(prints: Prints) -> Node:
    return Node("input", prints.item(0), prints=prints)


def how_far(found: float, right: float) -> float:
    """Twice too large and twice too small are equally far."""
    return abs(math.log(abs(found / right)))


def right_value(study: Study, key: Key, found: Node | None, factor: float | None = None) -> Node:
    """The true result times `factor`, or else in the unit that is nearest to what is `found`."""
    truth = study.model.truth.results[key]
    if not found or not found.exact:
        return as_node(truth * (factor or 1))
    used = {signature(match.scale) for match in study.results.values()}
    factors = (f for term in terms_of(found) for f, _ in term.factors if f.value)
    used |= {signature(f**p) for f in factors for p in (1, -1)}
    scaled = (
        truth * scale.prints
        for scale in study.scales(key.name)
        if scale.kind == "constant" or signature(scale) in used
    )
    rights = (
        each * (factor or nearest_unit(abs(found.exact / each[0]), POWERS[key.name], metric=True))
        for each in scaled
    )
    return as_node(min(rights, key=lambda right: how_far(found.exact, right[0])))


def nearest_result(study: Study, keys: list[Key], cell: Address, found: Node) -> tuple[Key, Node]:
    """Of these results, the one that is nearest to what the cell holds, with its right value."""

    def right(key: Key) -> Node:
        factor = Units(study).factor_of(cell, key.name) if study.labels(cell).is_given else None
        return right_value(study, key, found, factor)

    rights = ((key, right(key)) for key in keys)
    return min(rights, key=lambda pair: how_far(found.exact, pair[1].exact))


def scaled_results(study: Study, keys: Iterable[Key]) -> list[tuple[Key, Prints]]:
    """Each true result as it is, and scaled by each modulus or count of the section."""
    results = study.model.truth.results
    return [(key, results[key] * scale.prints) for key in keys for scale in study.scales(key.name)]


def plate_moments(truth: Truth, level: Prints) -> Prints:
    """Each plate's first moment about a level, with both sides counted as positive."""
    low, high = truth.lows - level, truth.highs - level
    widths = truth.areas / np.where(truth.heights, truth.heights, 1)
    return np.asarray(widths * (high * abs(high) - low * abs(low)) / 2)
