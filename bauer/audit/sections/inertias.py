"""With no centroid cell, the terms of I list the parts. They must balance about the axis."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from itertools import product as combinations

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
    left = term.over(Term(1, ((size, power),)))
    rest = Term(1, tuple((term.factor(key), p) for key, p in left.items()))
    return rest._replace(coefficient=term.exact / size.exact**power / rest.exact)


def _is_count(value: float) -> bool:
    return any(is_close(digits(value), digits(n)) for n in range(1, _MOST_ALIKE))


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
    squared = [node for node, power in term.factors if power == 2 and signature(node) == key]
    size = term.factor(key)
    if squared and not is_close(
        size.value, min(n.value for n, _ in term.factors if signature(n) == key)
    ):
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
        return Part(per_square * (4 if is_radius else 16), _ZERO, ROUND, size * (1 + is_radius))
    if on_axis and (has_digits(coefficient, 1 / 3) or has_digits(coefficient, 2 / 3)):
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
    scale = Term(term.coefficient, term.factors).node * whole / (p * q * apart**2)
    rest = live(terms_of(scale))
    if len(rest) != 1 or len(rest[0].powers) > 1 or max(rest[0].powers.values(), default=0) > 0:
        return None
    areas = [
        live(addends(each * rest[0].node))[0] if not is_sum(each) else Term(1, ((each * scale, 1),))
        for each in halves
    ]
    return [(areas[0], apart * q / whole), (areas[1], apart * p / whole)]


def _balanced(parts: list[Part]) -> list[Part] | None:
    """The parts on the sides of the axis on which their first moments cancel."""
    fixed = [part for part in parts if not part.level.value]
    loose = sorted(
        (p for p in parts if p.level.value), key=lambda p: abs(p.area.value * p.level.value)
    )
    while pair := next(
        (
            (a, b)
            for a, b in pairwise(loose)
            if is_close(a.area.value * a.level.value, b.area.value * b.level.value)
        ),
        None,
    ):
        loose = [part for part in loose if part is not pair[0] and part is not pair[1]]
        fixed += [pair[0], pair[1]._replace(level=-pair[1].level)]
    moments = [part.area.value * part.level.value for part in loose]
    if len(loose) > _MOST_UNPAIRED:
        return None
    for signs in combinations((1, -1), repeat=len(loose)):
        surplus = sum(sign * moment for sign, moment in zip(signs, moments, strict=True))
        if abs(surplus) <= 1e-3 * max(map(abs, moments), default=0):
            return fixed + [
                p._replace(level=p.level * s) for p, s in zip(loose, signs, strict=True)
            ]
    return None


def _is_even(area: Term, sizes: int) -> bool:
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
    holes = [p for p in parts if p.area.value < 0 and p.height]
    flat = [(p.area.value, p.height.value) for p in solids if p.height and p.kind == PLATE]
    widths = {round(area / h, 6) for area, h in flat if area > 4 * h**2}
    return (
        bool(solids)
        and sum(p.area.value for p in parts) > 0
        and all(abs(p.level.value) + p.height.value / 2 <= reach * (1 + 1e-9) for p in holes)  # type: ignore[union-attr]
        and all(-p.area.value / p.height.value <= widest * (1 + 1e-9) for p in holes)  # type: ignore[union-attr]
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
    parts, even = [], []
    for area, arm in arms:
        owns = [*(term for term, part in centred if not part.level.value), *others]
        own, shape = next(((t, s) for t in owns if (s := kind_by_own(t, area, 1))), (None, None))
        centred = [each for each in centred if each[0] is not own]
        others = [term for term in others if term is not own]
        parts.append(Part(area.node, arm, *(shape or ())))
        even.append(_is_even(area, 2 if shape else 1))
    alone = [part for _, part in centred]
    twice = [
        each
        for part, e in zip(parts, even, strict=True)
        for each in (_mirrored(part) if e else [part])
    ]
    halves = [
        each
        for term, part in centred
        for each in (
            _mirrored(part)
            if part.level.value and not has_digits(term.coefficient, 1 / 3)
            else [part]
        )
    ]
    found = _balanced(alone + parts)
    is_one_block = len(alone) == 1 and alone[0].kind == PLATE and not others
    if not found and parts and is_one_block and alone[0].height:
        # The bars balance a block with its edge on the axis, though its I is about its middle.
        block = alone[0]._replace(level=alone[0].height / 2)
        if cracked := _balanced([block, *parts]):
            return Model(CRACKED, tuple(cracked))
    found = found or _balanced(halves + twice)
    if not found or not _is_possible(found):
        return None
    if others:  # the own I of parts whose sizes the formula does not show
        has_a_distance = any(
            is_sum(node) and len(term.factors) > 1 and max(term.powers.values()) < 3
            for term in others
            for node, _ in term.factors
        )
        if has_a_distance or (
            any(max(term.powers.values(), default=0) > 1 for term in others) and not arms
        ):
            return None
        found.append(Part(_ZERO, _ZERO, own=total([term.node for term in others])))
    return Model(
        INERTIAS, tuple(found), weights=weights_of([area for area, _ in arms] + terms, found)
    )


def models_of_inertia(node: Node) -> Iterator[Model]:
    terms = [_with_typed_divisors(term) for term in live(terms_of(node))]
    if not 0 < len(terms) <= _MOST_TERMS:
        return
    if all([power for _, power in term.factors] == [1] and term.exact > 0 for term in terms):
        is_a_copy = len(terms) == 1 and has_digits(terms[0].coefficient, 1)
        yield from [Model(INERTIAS, (Part(_ZERO, _ZERO, own=node),))] * (not is_a_copy)
        return
    cubes = [cubed[1] for term in terms if (cubed := _cubed(term))]
    thirds = [c for c in cubes if has_digits(c, 1 / 3) or has_digits(c, 2 / 3)]
    model = _read(terms, True) if thirds else None
    # Σ b·t³/3 alone is the torsion constant.
    if model := model or (len(thirds) < len(terms) and _read(terms, False)) or None:
        yield replace(model, is_odd=_is_odd(node, terms, model))


def _is_odd(node: Node, terms: list[Term], model: Model) -> bool:
    """A slip often leaves a sum that reads as some section, though not as one would write it."""
    multipliers = {f.value for n in node.walk() if n.kind == "*" for f in n.operands}
    on_axis = [term for term in terms if _alone(term, False)]
    counts = [_count(term) for term in on_axis]
    has_hidden_count = len(on_axis) == len(terms) and any(
        count != 1 and count not in multipliers and (count != 2 or len(terms) != 2)
        for count in counts
    )
    has_a_square = len(terms) > 1 and any(
        sorted(power for _, power in term.factors) == [1, 3]
        and len({f.cell for f, _ in term.factors} - {None}) == 1 == len(term.powers)
        for term in on_axis
    )
    given = [t for p in model.parts if p.own for t in live(terms_of(p.own))]
    given += [t for p in model.parts if not is_from_a_mean(p.level) for t in addends(p.level)]
    has_a_product = any(power > 1 for term in given for power in term.powers.values())
    rounds = [p for p in model.parts if p.kind == ROUND and p.area.value > 0 and not p.level.value]
    return has_hidden_count or has_a_square or has_a_product or len(rounds) > 1


def _count(term: Term) -> float:
    """Of the parts whose own I this is."""
    shares = (1 / 12, math.pi / 64, math.pi / 4)
    counts = (round(digits(term.coefficient / share), 6) for share in shares)
    return min((count for count in counts if count % 1 == 0), default=0)
