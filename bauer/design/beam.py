"""First-yield and collapse loads of a single span."""

import math
import re
from dataclasses import dataclass
from typing import NamedTuple

from bauer.amounts import Amount, positive_amount
from bauer.codes.classes import Code
from bauer.design.basis import Basis, Design, basis_of, shown
from bauer.design.given import place_doubts, read_code_and_factor, span_doubts
from bauer.design.resistance import Resistance, resistance_of
from bauer.errors import InputError
from bauer.quantities import FORCE, LINE_LOAD, MOMENT, SPAN, Kind
from bauer.section.section import Section
from bauer.sizes import Axis

SUPPORTS = {
    "simple": "simply supported",
    "propped": "fixed at the left, pinned at the right",
    "fixed": "fixed at both ends",
    "cantilever": "fixed at the left, free at the right",
}
LOADS = ("point", "uniform")
_SHARE_OF_THE_SPAN = re.compile(  # such as L/3, 2L/3 or 0.25 L
    r"(?i)\s*(\d*\.?\d+)?[ *]*(?:l|span)\s*(?:/\s*([1-9]\d*(?:\.\d+)?))?\s*"
)
_NO_MECHANISM = (
    "This section cannot be counted on to form a mechanism, so the design load is that at which the"
    " greatest elastic moment reaches the resistance."
)


class Case(NamedTuple):
    """A span's moments under a load of 1."""

    elastic_moment: float  # the greatest
    collapse_moment: float  # at each hinge of the mechanism
    hinges: tuple[float, ...]


def _load_kind(result: "Beam") -> Kind:
    return FORCE if result.load == "point" else LINE_LOAD


@dataclass(frozen=True)
class Beam(Design):
    _sheet = "beam"
    supports: str = shown("Supports")
    span: float = shown("Span", SPAN)
    load: str = shown("Load")
    position: float | None = shown("Load position from the left", SPAN)
    yield_moment: float = shown("Yield moment", MOMENT)
    plastic_moment: float = shown("Plastic moment", MOMENT)
    first_yield_load: float = shown("Load at first yield", _load_kind)
    collapse_load: float = shown("Load at collapse", _load_kind)
    section_class: str | None = shown("Class")
    design_resistance: float | None = shown("Design resistance", MOMENT)
    design_load: float | None = shown("Design load, with the factor", _load_kind)
    hinges: tuple[float, ...] = shown("Hinges, from the left", SPAN)


def beam(
    section: Section | str,
    axis: Axis = "x",
    *,
    span: Amount,
    supports: str = "simple",
    load: str = "uniform",
    position: Amount | None = None,
    fy: Amount | None = None,
    phi: Amount | None = None,
    omega: Amount | None = None,
    gamma_m0: Amount | None = None,
    code: str | None = None,
) -> Beam:
    """`supports` is "simple", "propped", "fixed" or "cantilever". `load` is "point" or "uniform".

    A point load stands at midspan, or at a cantilever's tip, unless `position` says otherwise:
    a length, or a share of the span such as "L/3". With a `code`, the design load follows from
    that code's resistance.
    """
    basis = basis_of(section, axis, fy)
    chosen, factor = read_code_and_factor(code, phi, omega, gamma_m0)
    for what, given, choices in (("supports", supports, tuple(SUPPORTS)), ("load", load, LOADS)):
        if given not in choices:
            raise InputError(f"{what} must be one of {', '.join(choices)}, not {given!r}")
    units = basis.section.units
    length, at = positive_amount(span, SPAN, units, "span"), None
    if load == "point":
        at = _position(position, supports, length, units)
    elif position is not None:
        raise InputError("a position is for a point load, and this load is uniform")
    case = _uniform(supports, length) if at is None else _point(supports, length, at)
    doubts = [*span_doubts(length, basis)]
    if at and position is not None and not isinstance(position, str):
        doubts += place_doubts("position", at, length, units)
    found = _resistances(chosen, basis, supports) if chosen else []
    nominal = min((each.nominal or 0 for each in found), default=basis.plastic_moment)
    # A hinge can turn, and shed its moment, only in the best class and at the full Mp.
    reaches_mp = nominal >= basis.plastic_moment * (1 - 1e-9)
    can_turn = reaches_mp and all(each.rank == 1 for each in found)
    load_moment = case.collapse_moment if can_turn else case.elastic_moment
    return Beam(
        basis,
        _factor=factor,
        _code=chosen,
        _resistances=tuple(found),
        _doubts=tuple(doubts),
        _findings=(_NO_MECHANISM,) if len(found) > 1 and not can_turn else (),
        _assumptions=(f"The beam is {SUPPORTS[supports]}. Its own weight is not deducted.",),
        supports=supports,
        span=length,
        load=load,
        position=at,
        yield_moment=basis.yield_moment,
        plastic_moment=basis.plastic_moment,
        first_yield_load=basis.yield_moment / case.elastic_moment,
        collapse_load=basis.plastic_moment / case.collapse_moment,
        section_class=max(found, key=lambda each: each.rank).section_class if found else None,
        design_resistance=factor.applied_to(nominal) if factor and found and nominal else None,
        design_load=factor.applied_to(nominal / load_moment) if factor and nominal else None,
        hinges=case.hinges,
    )


def _resistances(code: Code, basis: Basis, supports: str) -> list[Resistance]:
    """One for each sense in which the beam bends."""
    senses = {"simple": [False], "cantilever": [True]}.get(supports, [False, True])
    return [
        resistance_of(code, basis.result, basis.fy, hogging, cantilever=supports == "cantilever")
        for hogging in senses
    ]


def _position(given: Amount | None, supports: str, span: float, units: str) -> float:
    if given is None:
        return span if supports == "cantilever" else span / 2
    length = given
    if isinstance(given, str) and (share := _SHARE_OF_THE_SPAN.fullmatch(given)):
        length = span * (float(share[1] or 1) / float(share[2] or 1))
    at = positive_amount(length, SPAN, units, "position")
    if at > span or (at == span and supports != "cantilever"):
        raise InputError(f"the position {given} is not within the span, {SPAN.text(span, units)}")
    return at


def _uniform(supports: str, span: float) -> Case:
    elastic, collapse, hinges = {
        "simple": (8, 8, (0.5,)),
        "propped": (8, 6 + 4 * math.sqrt(2), (0, 2 - math.sqrt(2))),
        "fixed": (12, 16, (0, 0.5, 1)),
        "cantilever": (2, 2, (0,)),
    }[supports]
    return Case(span**2 / elastic, span**2 / collapse, tuple(span * share for share in hinges))


def _point(supports: str, span: float, a: float) -> Case:
    b = span - a
    free = a * b / span  # the moment under the load, if simply supported
    return {
        "simple": Case(free, free, (a,)),
        "propped": Case(
            free * max((span + b) / (2 * span), a * (3 * span - a) / (2 * span**2)),
            a * b / (span + b),
            (0.0, a),
        ),
        "fixed": Case(free * max(a, b) / span, free / 2, (0.0, a, span)),
        "cantilever": Case(a, a, (0.0,)),
    }[supports]
