"""Tell a length from an area or a moment, by how its formula is built."""

from bauer.audit.reading.terms import Call, Factor, value_of
from bauer.audit.reading.workings import Workings
from bauer.spreadsheet.book import Address

_DEEPEST = 5


def is_size(workings: Workings, factor: Factor) -> bool:
    return value_of(factor, workings.today) >= 0 and is_length(workings, factor)


def is_length(workings: Workings, factor: Factor, depth: int = 0) -> bool:
    """An input, or a formula that does not multiply one length by another."""
    if isinstance(factor, Call):
        return depth > 0
    if isinstance(factor, Address):
        if factor not in workings.sums or workings.is_lookup(factor):
            return depth > 0 or factor in workings.today
        if factor not in workings.lengths:
            workings.lengths[factor] = is_length(workings, workings.sums[factor], depth)
        return workings.lengths[factor]
    for _, factors in factor.terms:
        inner = [f for f, power in factors if power > 0 and not isinstance(f, Call)]
        is_counted = any(value_of(f, workings.today) in (1, 2, 3, 4) for f in inner)
        if len(inner) > 1 + is_counted or any(power > 1 for _, power in factors):
            return False
        if depth < _DEEPEST and not all(is_length(workings, f, depth + 1) for f in inner):
            return False
    return True
