"""What cover plates must achieve, read from what the engineer gave."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from bauer.amounts import Amount, amount, amount_of_any, positive_amount
from bauer.design.basis import Basis, Factor
from bauer.design.plating.stepped_span import SteppedSpan
from bauer.design.resistance import Resistance
from bauer.errors import InputError
from bauer.quantities import LENGTH, LINE_LOAD, NUMBER, SPAN, STRESS

ROUNDING = 1e-9  # the share by which a limit may be exceeded


class Plate(NamedTuple):
    b: float
    t: float


class Brief(NamedTuple):
    bare: Basis
    span: SteppedSpan
    factor: Factor
    deflection_limit: float
    depth_limit: float | None
    by_code: Resistance | None  # of the bare beam

    @property
    def units(self) -> str:
        return self.bare.section.units

    @property
    def bare_resistance(self) -> float:
        nominal = self.by_code.nominal if self.by_code else None
        return self.factor.applied_to(nominal or self.bare.plastic_moment)


def read_plate(plate: Sequence[Amount] | None, units: str) -> Plate:
    if not isinstance(plate, Sequence) or isinstance(plate, str) or len(plate) != 2:
        raise InputError(
            "give the plate to check as its width and its thickness, as in --plate 200x14"
            " (in Python, plate=(200, 14))"
        )
    b, t = (positive_amount(size, LENGTH, units, "size of the plate") for size in plate)
    if t > b:
        raise InputError(
            f"the plate {b:g}x{t:g} is thicker than it is wide. Give its width first: {t:g}x{b:g}"
        )
    return Plate(b, t)


def read_cut_off(given: Amount, span: float, units: str) -> float:
    if not 0 <= (start := amount(given, LENGTH, units, "cut-off")) < span / 2:
        raise InputError(f"the cut-off {given} must lie between a support and midspan")
    return start


def read_loads(
    service: Amount, factored: Amount, spacing: Amount | None, units: str
) -> tuple[float, float]:
    loads, kinds = [], set()
    for given, what in ((service, "service load"), (factored, "factored load")):
        load, kind = amount_of_any(given, (LINE_LOAD, STRESS), units, what)
        if load <= 0:
            raise InputError(f"the {what} is {given}, and must be more than zero")
        if kind is STRESS:
            if spacing is None:
                raise InputError(f"the {what} {given} is per area, so give the beams' --spacing")
            load *= positive_amount(spacing, SPAN, units, "spacing")
        loads.append(load)
        kinds.add(kind)
    if spacing is not None and STRESS not in kinds:
        raise InputError("a spacing is for loads per area. Give them a unit, such as kN/m2 or psf")
    lower, higher = loads
    if higher < lower * (1 - ROUNDING):
        raise InputError(
            f"the factored load, {LINE_LOAD.text(higher, units)}, is less than the service load,"
            f" {LINE_LOAD.text(lower, units)}. Check their order and their units"
        )
    return lower, higher


def read_deflection_limit(given: Amount, span: float, units: str) -> tuple[float, float | None]:
    """As a length, and as the divisor of the span if it was given so."""
    if match := isinstance(given, str) and re.fullmatch(
        r"(?i)\s*(?:l|span|1)\s*/\s*(\d{2,}(?:\.\d*)?)\s*", given
    ):
        ratio = positive_amount(match[1], NUMBER, units, "deflection limit's divisor")
        return span / ratio, ratio
    if (limit := positive_amount(given, LENGTH, units, "deflection limit")) > span / 50:
        raise InputError(
            f"a deflection limit of {LENGTH.text(limit, units)} is more than L/50."
            " For a ratio, write L/360"
        )
    return limit, None
