"""A section file: parts, and how each lies against an earlier one."""

import difflib
import inspect
import tomllib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from bauer import shapes
from bauer.errors import BauerError, InputError
from bauer.files import read_bytes
from bauer.inputs.cell_words import drawing_in
from bauer.section import placing
from bauer.section.grades import by_thickness
from bauer.section.parts import Part, bounds_of
from bauer.section.section import Section, of_parts, with_grades
from bauer.spreadsheet.delimited import decoded
from bauer.steel_grades import strength_given
from bauer.typed import lengths
from bauer.typed.text import parse_section
from bauer.units import convert_length, unit_system

FORMAT = 1
_SIDES = {"on_top_of": "top", "below": "bottom", "left_of": "left", "right_of": "right"}
_PLACES = (*_SIDES, "cut_from")
_COMMON = ("name", "shape", "fy", "rotate", "mirror", "x", "y", "align", "offset", "gap", *_PLACES)
MAX_PARTS = 500


def read_toml(path: Path, units: str | None, decimal: str | None) -> Section:
    try:
        data = tomllib.loads(decoded(path, read_bytes(path)))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"{path} is not valid TOML: {error}") from None
    with _errors_at(str(path)):
        entries = _part_entries(data)
        if "units" not in data and not units:
            raise InputError('state the units on its first line: units = "mm" or units = "in"')
        own_units = unit_system(lengths.tidy(str(data.get("units", units)))).length
    placed: dict[str, list[Part]] = {}
    parts: list[Part] = []
    notes: list[str] = []
    for n, entry in enumerate(entries, 1):
        name = str(entry.get("name", n))
        with _errors_at(f"{path}, part {n}" + (f" ({name})" if "name" in entry else "")):
            if name in placed:
                raise InputError("an earlier part has the same name")
            shape = _shape(entry, own_units, decimal, path.parent)
            own, remarks = _placed(shape.named(name) if "name" in entry else shape, entry, placed)
            grade = entry.get("fy", data.get("fy"))
            strength = None
            if grade is not None and "cut_from" not in entry:
                strength = strength_given(grade, own_units)
            found, taken = by_thickness(own, [strength] * len(own), own_units)
        placed[name] = [replace(part, fy=fy) for part, fy in zip(own, found, strict=True)]
        parts += placed[name]
        notes += shape.notes + remarks + taken
        if "cut_from" in entry:  # so that nothing comes to rest on steel that is gone
            placed[str(entry["cut_from"])] += placed[name]
    with _errors_at(str(path)):
        section = with_grades(of_parts(parts, own_units, notes))
        if "cope" in data:
            section = section.coped(_length(data["cope"], "cope", own_units))
        if "corrosion" in data:
            section = section.corroded(_length(data["corrosion"], "corrosion", own_units))
    return replace(section, source=path).converted(units or own_units)


@contextmanager
def _errors_at(place: str) -> Iterator[None]:
    try:
        yield
    except BauerError as error:
        raise type(error)(f"{place}: {error}") from None


def _part_entries(data: dict[str, Any]) -> list[dict[str, Any]]:
    if data.get("format", FORMAT) != FORMAT:
        raise InputError("it is in a later format than this bauer reads. Upgrade to read it")
    _refuse_unknown(data, ("format", "units", "fy", "part", "cope", "corrosion"))
    entries = data.get("part")
    if not isinstance(entries, list) or not entries or not all(type(e) is dict for e in entries):
        raise InputError("give each part under a line [[part]], with two brackets")
    if len(entries) > MAX_PARTS:
        raise InputError(f"it has {len(entries):,} parts, past the limit of {MAX_PARTS}")
    return entries


def _shape(entry: dict[str, Any], units: str, decimal: str | None, folder: Path) -> Section:
    kind = entry.get("shape")
    if not isinstance(kind, str) or not kind.strip():
        raise InputError('give its shape, such as shape = "200x14", "IPE 300" or "channel"')
    if (word := kind.strip().lower().replace("-", "_").replace(" ", "_")) in shapes.__all__:
        build = getattr(shapes, word)
        wanted = {k: p for k, p in inspect.signature(build).parameters.items() if k != "units"}
        _refuse_unknown(entry, (*_COMMON, *wanted))
        if missing := [k for k, p in wanted.items() if p.default is p.empty and k not in entry]:
            raise InputError(f"the shape {word} also needs {', '.join(missing)}")
        given = {
            k: entry[k] if k.endswith("_angle") else _length(entry[k], k, units)
            for k in wanted
            if k in entry
        }
        section: Section = build(**given, units=units)
    elif drawn := drawing_in(folder, kind, units):
        _refuse_unknown(entry, _COMMON)
        section = drawn
    elif not any(character.isdigit() for character in kind):
        raise InputError(f"{kind!r} is not a shape. Choose from {', '.join(shapes.__all__)}")
    else:
        _refuse_unknown(entry, _COMMON)
        section = parse_section(kind, units, decimal)
    if type(entry.get("mirror", False)) is not bool:
        raise InputError("mirror must be true or false, without quotes")
    return (section.mirrored() if entry.get("mirror") else section).rotated(entry.get("rotate", 0))


def _placed(
    shape: Section, entry: dict[str, Any], earlier: dict[str, list[Part]]
) -> tuple[list[Part], tuple[str, ...]]:
    """The shape's parts in their place, and any notes on how they were put there."""
    way, *others = [key for key in _PLACES if key in entry] or [""]
    allowed = ("align", "offset", "gap") if way in _SIDES else ("x", "y", "align" if way else "")
    unused = [
        key for key in ("x", "y", "align", "offset", "gap") if key in entry and key not in allowed
    ]
    if others or unused:
        reason = f"cannot be used with {way}" if way else "needs on_top_of or the like"
        raise InputError(f"{(others + unused)[0]} {reason}")
    x, y, offset, gap = (
        _length(entry.get(key, 0), key, shape.units) for key in ("x", "y", "offset", "gap")
    )
    if not way:
        return list(shape.moved(x, y).parts), ()
    if (name := str(entry[way])) not in earlier:
        known = ", ".join(earlier) or "none"
        raise InputError(f"{way} names {name!r}, which is not an earlier part. Those are: {known}")
    if earlier[name][0].is_hole:
        raise InputError(f"{way} names {name!r}, which is a hole")
    if way in _SIDES:
        return placing.against(
            shape.parts, earlier[name], _SIDES[way], entry.get("align", "centre"), offset, gap
        )
    middle = bounds_of(earlier[name]).centre
    hole = shape.moved(x, y).moved(*middle)
    return placing.as_hole(hole.parts, earlier[name], entry.get("align")), ()


def _length(value: Any, key: str, units: str) -> Any:
    if isinstance(value, list):
        return [_length(each, key, units) for each in value]
    if isinstance(value, dict):
        return {name: _length(each, key, units) for name, each in value.items()}
    if not isinstance(value, str):
        return value
    length = lengths.parse_length(value, key, None)
    return convert_length(length.value, length.unit or units, units)


def _refuse_unknown(given: Collection[str], known: Collection[str]) -> None:
    for key in given:
        if key not in known:
            near = difflib.get_close_matches(key.lower(), known, 1)
            advice = f"Is {near[0]} meant?" if near else f"Known are {', '.join(known)}"
            raise InputError(f"{key} is not known here. {advice}")
