"""Spans, loads and stresses as engineers type them, with their units."""

import re
import unicodedata

from bauer.errors import InputError
from bauer.quantities import STRESS, Kind
from bauer.sizes import coordinate, positive
from bauer.units import MILLIMETRES_IN

Amount = float | str  # a number in the section's own units, or text with a unit such as "8.2m"

_POUND = 4.4482216152605
_LENGTHS = {**MILLIMETRES_IN, '"': 25.4, "'": 304.8, "inch": 25.4, "inches": 25.4, "feet": 304.8}
_FORCES = {"n": 1.0, "kn": 1e3, "mn": 1e6, "lb": _POUND, "lbf": _POUND}
_FORCES |= dict.fromkeys(("k", "kip", "kips"), 1e3 * _POUND)
_FORCES |= {"kgf": 9.80665}
_FORCES |= dict.fromkeys(("t", "tf", "tonne", "tonnes"), 9806.65)
_SHORTHAND = {
    **{"pa": "n/m2", "kpa": "kn/m2", "mpa": "n/mm2", "gpa": "kn/mm2", "psi": "lb/in2"},
    **{"ksi": "kip/in2", "psf": "lb/ft2", "ksf": "kip/ft2", "plf": "lb/ft", "klf": "kip/ft"},
    **{"kg/cm2": "kgf/cm2", "ksc": "kgf/cm2"},
}
_AMOUNT = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)(?:/(\d+))? ?(.*)")
_FEET_AND_INCHES = re.compile(
    r"(\d+) ?(?:'|ft|feet)[ -]*(\d+(?:\.\d+)?)(?:[ -](\d+)/([1-9]\d*))? ?(\"|''|in|inch|inches)?"
)
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d{3})+(?!\d)(?:\.\d+)?")
_GRADE = re.compile(r"(?:[aeqs]|fe|st|gr|grade)[ .]?\d")


def amount(value: Amount, kind: Kind, units: str, what: str) -> float:
    """In N and mm, or in kips and inches. Text with no unit is in the unit that `kind` shows."""
    return amount_of_any(value, (kind,), units, what)[0]


def positive_amount(value: Amount, kind: Kind, units: str, what: str) -> float:
    if (number := amount(value, kind, units, what)) <= 0:
        raise InputError(f"the {what} is {value}, and must be more than zero")
    return number


def yield_strength(value: Amount, units: str = "mm") -> float:
    given = amount(value, STRESS, units, "yield strength fy") if isinstance(value, str) else value
    return positive(given, "yield strength fy")


def amount_of_any(
    value: Amount, kinds: tuple[Kind, ...], units: str, what: str
) -> tuple[float, Kind]:
    """Without a unit, it is of the first kind."""
    if not isinstance(value, str):
        return coordinate(value, what), kinds[0]
    text = _plain(value, what)
    if kinds[0] is STRESS and _GRADE.match(text):
        raise InputError(
            f"the {what} {value!r} names a grade whose strength bauer does not know, or cannot"
            f" use here. Give the number, in {STRESS.unit(units)}"
        )
    example = f"as in 12.5{kinds[0].unit(units).removeprefix('1')}"
    if not (match := _AMOUNT.fullmatch(text)) or match[3][:1] == "," or not int(match[2] or 1):
        raise InputError(f"the {what} {value!r} is not a plain number with a unit, {example}")
    number = coordinate(float(match[1]) / int(match[2] or 1), what)
    if not match[3]:
        return number * kinds[0].divisor(units), kinds[0]
    is_imperial = units == "in" or re.search(r"in|ft|feet|['\"]", match[3])
    if re.match(r"tons?\b", match[3]) or (is_imperial and re.match(r"t(?!onne)", match[3])):
        raise InputError(
            f"the {what} {value!r} may be in metric, short or long tons. Use tonne, kN or kip"
        )
    if not (unit := _unit(match[3])):
        raise InputError(
            f"the {what} {value!r} has a unit that bauer does not know. Write it {example}"
        )
    size, force, length = unit
    for kind in kinds:
        if (kind.force, kind.length) == (force, length):
            own = (1e3 * _POUND) ** force * 25.4**length if units == "in" else 1.0
            return float(f"{number * size / own:.15g}"), kind
    raise InputError(
        f"the {what} {value!r} has the wrong kind of unit: a {kinds[0].name} is needed, {example}"
    )


def _plain(value: str, what: str) -> str:
    """In lower case, with a decimal point, no thousands marks, and feet and inches as inches."""
    text = re.sub("[′’]", "'", re.sub("[″”]", '"', value[:60]))
    text = unicodedata.normalize("NFKC", text).casefold().replace("−", "-").strip()
    if grouped := _THOUSANDS.match(text):
        digits, rest = grouped[0], text[grouped.end() :]
        if digits.count(",") == 1 and "." not in digits:
            raise InputError(
                f"the {what} {value!r} is not a plain number: its comma may mark thousands or"
                f" decimals. Write {digits.replace(',', '')} or {digits.replace(',', '.')}"
            )
        text = digits.replace(",", "") + rest
    text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    if (both := _FEET_AND_INCHES.fullmatch(text)) and (both[5] or "'" in text):
        inches = float(both[2]) + int(both[3] or 0) / int(both[4] or 1)
        if inches >= 12:
            raise InputError(f"the {what} {value!r} has 12 or more inches after its feet")
        return f"{12 * int(both[1]) + inches}in"
    return text


def _unit(text: str) -> tuple[float, int, int] | None:
    """Its size in N and mm, and its powers of force and of length."""
    text = re.sub(r"[\s^·*.-]|^1(?=/)", "", text)
    above, _, below = _SHORTHAND.get(text, text).partition("/")
    per = re.fullmatch(r"(\D+)(2?)", below)
    if below and not (per and per[1] in _LENGTHS):
        return None
    power = (2 if per[2] else 1) if per else 0
    divisor = _LENGTHS[per[1]] ** power if per else 1.0
    if above in _LENGTHS:
        return _LENGTHS[above] / divisor, 0, 1 - power
    for force, size in (*_FORCES.items(), ("", 1.0)):
        if above == force or (above.startswith(force) and above[len(force) :] in _LENGTHS):
            arm = _LENGTHS.get(above[len(force) :])
            return size * (arm or 1) / divisor, bool(force), bool(arm) - power
    return None
