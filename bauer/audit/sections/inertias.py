"""With no centroid cell, the terms of I list the parts. They must balance about the axis."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, product

from bauer.audit.sections.model import CRACKED, INERTIAS, PLATE, ROUND, Model, Part
from bauer.audit.sections.parallel_axis import kind_by_own
from bauer.audit.sections.part_shapes import weights_of
from bauer.audit.sections.terms import (
    Term,
    addends,
    digits,
    has_digits,
    inner,
    is_close,
    is_from_a_mean,
    is_sum,
    live,
    signature,
    terms_of,
)
from bauer.spreadsheet.nodes import Node, constant, total

_MOST_UNPAIRED, _MOST_TERMS, _MOST_ALIKE = 12, 400, 64
_ZERO = constant(0)


def _without(term: Term, size: Node, power: float) -> Term:
    """`term` over a power of one of its factors."""
    return term.with_powers(term.over(Term(1, ((size, power),))), term.exact / size.exact**power)


def _is_count(value: float) -> bool:
    return any(has_digits(value, n) for n in range(1, _MOST_ALIKE))


def _is_a_third(coefficient: float) -> bool:
    """As in b·h³/3, for one plate or for two."""
    return has_digits(coefficient, 1 / 3) or has_digits(coefficient, 2 / 3)


def _with_typed_divisors(term: Term) -> Term:
    """Some sheets spell a formula out, with the 12 or the 64 in a cell of its own."""
    fixed = [
        (node, power)
        for node, power in term.factors
        if (power == -1 and node.value in (12, 64))
        or (power == 1 == node.value and len(term.factors) > 3)
    ]
    is_wanted = fixed and not has_digits(term.coefficient, 1 / 12)
    scale = math.prod(node.value**power for node, power in fixed)
    others = tuple(factor for factor in term.factors if factor not in fixed)
    return Term(term.coefficient * scale, others, term.home) if is_wanted else term


def _cubed(term: Term) -> tuple[Node, float] | None:
    """The size that has a third or a fourth power, with the coefficient that goes with it."""
    key = max(term.powers, key=term.powers.__getitem__, default=None)
    if key is None or term.powers[key] not in (3, 4):
        return None
    size, alike = term.factor(key), [(f, p) for f, p in term.factors if signature(f) == key]
    is_squared = any(power == 2 for _, power in alike)
    if is_squared and not is_close(size.value, min(node.value for node, _ in alike)):
        return None
    return size, _without(term, size, term.powers[key]).coefficient


def _alone(term: Term, on_axis: bool) -> Part | None:
    """The part whose whole I this is: centred on the axis, or with an edge `on_axis`."""
    if not (cubed := _cubed(term)):
        return None
    size, coefficient = cubed
    per_square = _without(term, size, 2).node
    if term.powers[signature(size)] == 4 and _is_count(coefficient * 64 / math.pi):
        is_radius = (
            digits(coefficient * 4 / math.pi) < 9.5
            and _is_count(coefficient * 4 / math.pi)
            and not has_digits(coefficient, math.pi / 32)
            and not has_digits(coefficient, math.pi / 16)
        )
        to_diameter = 2 if is_radius else 1
        return Part(per_square * (16 / to_diameter**2), _ZERO, ROUND, size * to_diameter)
    if on_axis and _is_a_third(coefficient):
        return Part(per_square * 3, size / 2, PLATE, size)
    is_twelfth = _is_count(coefficient * 12) and not _is_count(coefficient)
    return Part(per_square * 12, _ZERO, PLATE, size) if is_twelfth else None


def _transfer(term: Term) -> tuple[Term, Node] | None:
    """The area and the arm of a·d²."""
    squared = [node for node, power in term.factors if power == 2]
    squared = squared or [term.factor(key) for key, power in term.powers.items() if power == 2]
    if not squared or len(term.factors) < 2:
        return None
    arm = max(squared, key=lambda node: (is_sum(node), abs(node.value)))
    area = _without(term, arm, 2)
    if digits(area.coefficient) in (5, 2.5) or (has_digits(area.coefficient, 5) and area.factors):
        area, arm = area._replace(coefficient=4 * area.coefficient), arm / 2  # (h − tf)²/2
    return area, arm if arm.value > 0 else -arm


def _two_bodies(term: Term) -> list[tuple[Term, Node]] | None:
    """p·q·d²/(p + q) is the transfer of two areas that lie d apart."""
    below = [node for node, power in term.factors if power == -1 and is_sum(node)]
    squared = [node for node, power in term.factors if power == 2]
    if len(below) != 1 or len(squared) != 1 or len(pair := live(addends(below[0]))) < 2:
        return None
    whole, apart = below[0], squared[0]
    halves = inner(whole).operands if len(inner(whole).operands) == 2 else [t.node for t in pair]
    if len(halves) != 2:
        return None
    p, q = halves
    scale = term.node * whole / (p * q * apart**2)
    rest = live(terms_of(scale))
    if len(rest) != 1 or len(rest[0].powers) > 1 or rest[0].highest_power > 0:
        return None
    areas = [
        live(addends(each * rest[0].node))[0] if not is_sum(each) else Term(1, ((each * scale, 1),))
        for each in halves
    ]
    return [(areas[0], apart * q / whole), (areas[1], apart * p / whole)]


def _moment(part: Part) -> float:
    return part.area.value * part.level.value


def _balanced(parts: list[Part]) -> list[Part] | None:
    """The parts on the sides of the axis on which their first moments cancel."""
    fixed = [part for part in parts if not part.level.value]
    loose = sorted((part for part in parts if part.level.value), key=lambda p: abs(_moment(p)))
    while pair := next((p for p in pairwise(loose) if is_close(*map(_moment, p))), None):
        one, other = pair
        loose = [part for part in loose if part is not one and part is not other]
        fixed += [one, other._replace(level=-other.level)]
    moments = [_moment(part) for part in loose]
    if len(loose) > _MOST_UNPAIRED:
        return None
    for signs in product((1, -1), repeat=len(loose)):
        surplus = sum(sign * moment for sign, moment in zip(signs, moments, strict=True))
        if abs(surplus) <= 1e-3 * max(map(abs, moments), default=0):
            sides = zip(loose, signs, strict=True)
            return fixed + [part._replace(level=part.level * sign) for part, sign in sides]
    return None


def _is_even(area: Term, sizes: int) -> bool:
    """Whether the area counts an even number of parts. `sizes` of its factors are no count."""
    counts = [
        node.value for node, power in area.factors if power == 1 and len(area.factors) > sizes
    ]
    has_count = any(count in (2, 4, 6, 8) for count in counts)
    return has_count or any(
        has_digits(area.coefficient / shape, n)
        for n in (2, 4, 6, 8, 12, 16)
        for shape in (1, math.pi / 4)
    )


def _mirrored(part: Part) -> list[Part]:
    half = part._replace(area=part.area / 2, own=part.own and part.own / 2)
    return [half, half._replace(level=-half.level)]


def _is_possible(parts: list[Part]) -> bool:
    """A hole lies inside the solid, and flat plates do not all lie on the axis."""
    solids = [p for p in parts if p.area.value > 0]
    reach = max(
        (abs(p.level.value) + (p.height.value / 2 if p.height else math.inf) for p in solids),
        default=0,
    )
    widest = sum(p.area.value / p.height.value if p.height else math.inf for p in solids)
    holes = [(p, p.height.value) for p in parts if p.area.value < 0 and p.height]
    flat = [(p.area.value, p.height.value) for p in solids if p.height and p.kind == PLATE]
    widths = {round(area / h, 6) for area, h in flat if area > 4 * h**2}
    return (
        bool(solids)
        and sum(p.area.value for p in parts) > 0
        and all(abs(p.level.value) + h / 2 <= reach * (1 + 1e-9) for p, h in holes)
        and all(-p.area.value / h <= widest * (1 + 1e-9) for p, h in holes)
        and (len(widths) < 2 or any(p.level.value for p in parts) or bool(holes))
    )


def _read(terms: list[Term], on_axis: bool) -> Model | None:
    centred, arms, others = [], [], []
    for term in terms:
        if part := _alone(term, on_axis):
            centred.append((term, part))
        elif pair := _two_bodies(term):
            arms += pair
        elif transfer := _transfer(term):
            arms.append(transfer)
        else:
            others.append(term)
    parts, twice = [], []
    for area, arm in arms:
        owns = [*(term for term, part in centred if not part.level.value), *others]
        own, shape = next(((t, s) for t in owns if (s := kind_by_own(t, area, 1))), (None, None))
        centred = [(term, part) for term, part in centred if term is not own]
        others = [term for term in others if term is not own]
        parts.append(part := Part(area.node, arm, *(shape or ())))
        twice += _mirrored(part) if _is_even(area, 2 if shape else 1) else [part]
    alone = [part for _, part in centred]
    found = _balanced(alone + parts)
    if not found and not others and (cracked := _cracked(alone, parts)):
        return Model(CRACKED, tuple(cracked))
    if not found:  # one term may stand for a part on each side of the axis
        halves = []
        for term, part in centred:
            is_two = part.level.value and not has_digits(term.coefficient, 1 / 3)
            halves += _mirrored(part) if is_two else [part]
        found = _balanced(halves + twice)
    if not found or not _is_possible(found) or not _may_be_owns(others, bool(arms)):
        return None
    if others:
        found.append(Part(_ZERO, _ZERO, own=total([term.node for term in others])))
    weights = weights_of([area for area, _ in arms] + terms, found)
    return Model(INERTIAS, tuple(found), weights=weights)


def _cracked(alone: list[Part], bars: list[Part]) -> list[Part] | None:
    """The bars balance a block with its edge on the axis, though its I is about its middle."""
    if not bars or len(alone) != 1 or alone[0].kind != PLATE or not alone[0].height:
        return None
    return _balanced([alone[0]._replace(level=alone[0].height / 2), *bars])


def _may_be_owns(terms: list[Term], has_arms: bool) -> bool:
    """Whether these could be the own I of parts whose sizes the formula does not show."""
    products = (term for term in terms if len(term.factors) > 1 and term.highest_power < 3)
    has_a_distance = any(is_sum(node) for term in products for node, _ in term.factors)
    return not has_a_distance and (has_arms or all(term.highest_power <= 1 for term in terms))


def models_of_inertia(node: Node) -> Iterator[Model]:
    terms = [_with_typed_divisors(term) for term in live(terms_of(node))]
    if not 0 < len(terms) <= _MOST_TERMS:
        return
    if all(term.exponents == [1] and term.exact > 0 for term in terms):
        is_a_copy = len(terms) == 1 and has_digits(terms[0].coefficient, 1)
        if not is_a_copy:
            yield Model(INERTIAS, (Part(_ZERO, _ZERO, own=node),))
        return
    thirds = sum(_is_a_third(coefficient) for _, coefficient in filter(None, map(_cubed, terms)))
    model = _read(terms, on_axis=True) if thirds else None
    if not model and thirds < len(terms):  # Σ b·t³/3 alone is the torsion constant
        model = _read(terms, on_axis=False)
    if model:
        yield replace(model, is_odd=_is_odd(node, terms, model))


def _is_odd(node: Node, terms: list[Term], model: Model) -> bool:
    """A slip often leaves a sum that reads as some section, though not as one would write it."""
    multipliers = {f.value for n in node.walk() if n.kind == "*" for f in n.operands}
    on_axis = [term for term in terms if _alone(term, on_axis=False)]
    counts = [_count(term) for term in on_axis]
    has_hidden_count = len(on_axis) == len(terms) and any(
        count != 1 and count not in multipliers and (count != 2 or len(terms) != 2)
        for count in counts
    )
    has_a_square = len(terms) > 1 and any(
        sorted(term.exponents) == [1, 3]
        and len({f.cell for f, _ in term.factors} - {None}) == 1 == len(term.powers)
        for term in on_axis
    )
    given = [t for p in model.parts if p.own for t in live(terms_of(p.own))]
    given += [t for p in model.parts if not is_from_a_mean(p.level) for t in addends(p.level)]
    has_a_product = any(term.highest_power > 1 for term in given)
    rounds = [p for p in model.parts if p.kind == ROUND and p.area.value > 0 and not p.level.value]
    return has_hidden_count or has_a_square or has_a_product or len(rounds) > 1


def _count(term: Term) -> float:
    """The number of parts whose own I this is."""
    shares = (1 / 12, math.pi / 64, math.pi / 4)
    counts = (round(digits(term.coefficient / share), 6) for share in shares)
    return min((count for count in counts if count % 1 == 0), default=0)
