"""Lengths as people write them: 8, 6,7, 1,250.5, 3/4", 1 1/2, 1½, 20 mm."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from bauer.errors import InputError, SectionError, warn
from bauer.section.bands import Rectangle
from bauer.sizes import size
from bauer.units import convert_length, unit_system

UNIT_WORDS = {
    **{unit: unit for unit in ("mm", "cm", "m", "in", "ft")},
    **dict.fromkeys(('"', "''", "inch", "inches", "ins", "po", "pulg", "zoll"), "in"),
    **dict.fromkeys(("'", "feet", "foot"), "ft"),
    **{
        f"{prefix}{spelling}{plural}": unit
        for prefix, unit in (("milli", "mm"), ("centi", "cm"), ("", "m"))
        for spelling in ("metre", "meter")
        for plural in ("", "s")
    },
}
DECIMAL_MARKS = {"point": ".", "comma": ","}

_LOOK_ALIKES = str.maketrans("−–⁄”“’", '--/""\'', "\u200b\u200e\u200f\ufeff")
_FRACTION = re.compile(r"([-+]?)(?:(\d+)(?: |-))?(\d+) ?/ ?(\d+)")
_WITH_UNIT = re.compile(r"""(.*?) ?([a-z]+|"|''?)\.?""")
_FEET_AND_INCHES = re.compile(
    r"""(\d+) ?(?:'|ft\.?)(?: ?- ?| |(?!\d{3}))(\d[\d./ -]*?) ?(?:"|''|in\.?)?"""
)
_LONGEST = 60
_NUMBER = {
    mark: re.compile(
        rf"[-+]?((\d+|[1-9]\d{{0,2}}([{other} ']\d{{3}})+)"
        rf"([{mark}]\d*)?|[{mark}]\d+)(e[-+]?\d+)?"
    )
    for mark, other in ((".", ","), (",", "."))
}


class Ambiguous(InputError):
    """A number that reads differently under each decimal mark."""


class Length(NamedTuple):
    value: float
    unit: str | None
    place: str  # where it was written, for messages
    is_fraction: bool = False


@lru_cache(maxsize=4096)
def tidy(text: str) -> str:
    """Lower case, single spaces, and the plain form of each digit, dash and quotation mark."""
    text = re.sub(r"(?<=\d)([¼-¾⅐-⅞])", r" \1", text).replace("″", '"').replace("′", "'")
    text = re.sub(r"(?<=\d)(?=[²³¹⁰-⁹])", "^", text)  # or 10² would become 102
    return " ".join(unicodedata.normalize("NFKC", text).translate(_LOOK_ALIKES).casefold().split())


def _split_unit(text: str) -> tuple[str, str | None]:
    text = re.sub(r"""^'|^="(.*)"$""", r"\1", tidy(text))  # two ways of making Excel keep text
    if len(text) <= _LONGEST and (both := _FEET_AND_INCHES.fullmatch(text)):
        with suppress(InputError):
            if (inches := parse_length(both[2], "", ".").value) < 12:
                return f"{12 * int(both[1]) + inches:.10f}", "in"
    match = len(text) <= _LONGEST and _WITH_UNIT.fullmatch(text)
    if match and match[2] in UNIT_WORDS:
        return match[1], UNIT_WORDS[match[2]]
    return text, None


def _readings(number: str) -> dict[str, float]:
    """What `number` is under each decimal mark that can make sense of it."""
    return {
        mark: float(re.sub(rf"[^\de+\-{mark}]", "", number).replace(",", "."))
        for mark, pattern in _NUMBER.items()
        if len(number) <= _LONGEST and pattern.fullmatch(number)
    }


def _marks_shown(texts: Iterable[str]) -> set[str]:
    """The decimal marks that these numbers prove to be in use: 6,7 does, but 1,250 does not."""
    readings = (_readings(_split_unit(text)[0]) for text in texts)
    return {next(iter(found)) for found in readings if len(found) == 1}


def mark_of(texts: Iterable[str]) -> str | None:
    """The one decimal mark that a column's own numbers show."""
    return shown.pop() if len(shown := _marks_shown(texts)) == 1 else None


def trusts_points(texts: Iterable[str], delimiter: str | None) -> bool:
    """Whether 1.250 is a decimal in this table. Semicolons come from countries where it is not."""
    shown = _marks_shown(texts)
    return "," not in shown and (delimiter != ";" or "." in shown)


def is_length(text: str) -> bool:
    number, _ = _split_unit(text)
    return bool(_readings(number) or _FRACTION.fullmatch(number))


@lru_cache(maxsize=4096)
def _read(text: str) -> tuple[str, str | None, dict[str, float]]:
    number, unit = _split_unit(text)
    return number, unit, _readings(number)


def parse_length(text: str, place: str, mark: str | None, trust_points: bool = True) -> Length:
    """`mark` settles a number such as 1,250. Without it, 1.250 is a decimal if `trust_points`."""
    number, unit, readings = _read(text)
    shown = repr(text.strip()[:_LONGEST])
    if len(number) <= _LONGEST and (fraction := _FRACTION.fullmatch(number)):
        whole, above, below = (int(part or 0) for part in fraction.groups()[1:])
        if not below or (fraction[2] and above >= below):
            raise InputError(f"{place}: {shown} is not a proper fraction")
        value = (whole * below + above) / below
        return Length(-value if fraction[1] == "-" else value, unit, place, is_fraction=True)
    if not readings:
        raise InputError(f"{place}: {shown} is not a number")
    if len(set(readings.values())) == 1:
        return Length(next(iter(readings.values())), unit, place)
    if not mark and not (trust_points and "," not in number):
        raise Ambiguous(
            f"{place}: {shown} may be {readings['.']:g} or {readings[',']:g}."
            " Say which with --decimal point or --decimal comma"
        )
    return Length(readings[mark or "."], unit, place)


def decimal_mark(decimal: str | None) -> str | None:
    if decimal is not None and decimal not in DECIMAL_MARKS:
        raise InputError(f"decimal must be 'point' or 'comma', not {decimal!r}")
    return DECIMAL_MARKS[decimal] if decimal else None


def system_of(lengths: Sequence[Length]) -> str | None:
    """Gives "in" if the stated units are all inches or feet, "mm" if any is metric."""
    stated = {length.unit for length in lengths if length.unit}
    return ("in" if stated <= {"in", "ft"} else "mm") if stated else None


def settle_units(lengths: Sequence[Length], units: str | None) -> str:
    """The units of bare numbers and of the answer: `units`, or else what the lengths show."""
    if units is not None:
        return unit_system(units).length
    stated = {length.unit for length in lengths if length.unit}
    bare = next((length for length in lengths if not length.unit and length.value), None)
    if bare and stated not in (set(), {"mm"}, {"in"}):
        raise InputError(
            f"{bare.place}: {bare.value:g} has no unit, and other sizes are in"
            f" {' and '.join(sorted(stated))}. Give it one, or use --units"
        )
    fractions = not stated and any(length.is_fraction for length in lengths)
    if not fractions and system_of(lengths) != "in":
        return "mm"
    if bare:
        reason = "some are fractions" if fractions else "the others are"
        warn(f"Sizes with no unit were read as inches, because {reason}. --units settles it.")
    return "in"


def sharing_units(sizes: Sequence[Length]) -> list[Length]:
    """In 12x1" and 30x2 cm, the one unit serves both sizes."""
    stated = [size.unit for size in sizes if size.unit]
    serves = len(stated) == 1 and (stated[0] in ("mm", "in") or sizes[-1].unit == "cm")
    return [size._replace(unit=stated[0]) if serves else size for size in sizes]


def rectangle_in(units: str, width: Length, height: Length, name: str = "") -> Rectangle:
    def converted(length: Length, what: str) -> float:
        try:
            return convert_length(size(length.value, what), length.unit or units, units)
        except SectionError as error:
            raise SectionError(f"{length.place}: {error}") from None

    return Rectangle(converted(width, "width"), converted(height, "height"), name)
