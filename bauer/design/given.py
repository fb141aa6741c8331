"""Read the inputs that several design methods share, and notice slips of unit in them."""

from collections.abc import Iterator

from bauer.amounts import Amount, positive_amount
from bauer.codes import code_named
from bauer.codes.classes import Code
from bauer.design.basis import Basis, Factor
from bauer.errors import InputError
from bauer.quantities import LENGTH, NUMBER, SPAN, STRESS

_YOUNGS_MODULUS = {"mm": 200_000.0, "in": 29_000.0}
_SHORTEST_SPAN, _LONGEST_SPAN = 4, 100  # in depths: beyond these, a unit is likely to be wrong
_SYMBOLS = {"phi": "φ", "omega": "Ω", "gamma_m0": "γM0"}


def read_code_and_factor(
    name: str | None, phi: Amount | None, omega: Amount | None, gamma_m0: Amount | None
) -> tuple[Code | None, Factor | None]:
    """The factor is the one that is given, or else the code's usual one."""
    code = None if name is None else code_named(name)
    offered = {"phi": phi, "omega": omega, "gamma_m0": gamma_m0}
    given = [_factor(key, value) for key, value in offered.items() if value is not None]
    if not given:
        return code, _factor(*code.factor) if code else None
    factor, *others = given
    if others:
        raise InputError(f"choose one factor, not both {factor.name} and {others[0].name}")
    if factor.applied_to(1) > 1:
        limit = "more" if factor.multiplies else "less"
        raise InputError(
            f"{factor.name} = {factor.value:g} would raise the resistance:"
            f" it cannot be {limit} than 1"
        )
    return code, factor


def _factor(name: str, value: Amount) -> Factor:
    return Factor(name, _SYMBOLS[name], positive_amount(value, NUMBER, "mm", f"factor {name}"))


def read_youngs_modulus(given: Amount | None, units: str) -> float:
    usual = _YOUNGS_MODULUS[units]
    value = usual if given is None else positive_amount(given, STRESS, units, "Young's modulus")
    if not usual / 5 < value < usual * 2:
        raise InputError(
            f"a Young's modulus of {STRESS.text(value, units)} is not a metal's: check its unit"
        )
    return value


def span_doubts(span: float, basis: Basis) -> Iterator[str]:
    depth, units = basis.result.depth, basis.result.units
    if span < _SHORTEST_SPAN * depth:
        how = f"less than {_SHORTEST_SPAN}"
    elif span > _LONGEST_SPAN * depth:
        how = f"more than {_LONGEST_SPAN}"
    else:
        return
    yield f"The span, {SPAN.text(span, units)}, is {how} times the section's depth: check its unit."


def place_doubts(what: str, place: float, span: float, units: str) -> Iterator[str]:
    """A bare number is read as mm or inches. Doubt it if it also lies in `span` as m or feet."""
    if 0 < place * SPAN.divisor(units) <= span:
        yield (
            f"The {what} is read as {LENGTH.text(place, units)}: check its unit."
            f" For {place:g} {SPAN.unit(units)}, write {place:g}{SPAN.unit(units)}."
        )
