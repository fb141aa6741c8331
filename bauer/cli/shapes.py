"""bauer shapes"""

import math
import re
from collections import defaultdict
from typing import TYPE_CHECKING, Any

import click

import bauer
from bauer.amounts import positive_amount
from bauer.cli import terminal
from bauer.engine.result import MASS_OF_UNIT_AREA
from bauer.errors import InputError
from bauer.quantities import LENGTH, MASS, NUMBER
from bauer.units import MILLIMETRES_IN, SYSTEMS, in_words, readable

if TYPE_CHECKING:
    from bauer.catalogue.entries import Entry

_MOST_SHOWN = 20
_ROUNDING = 1 + 1e-9
_UNIT = re.compile(r"""(?i)[a-df-z"']""")  # an e may be an exponent
_PROPERTIES = ("area", "plastic_modulus_x", "plastic_modulus_y")


@click.command()
@click.argument("words", metavar="[PATTERN]", nargs=-1)
@click.option("--min-z", metavar="Z", help="The least plastic modulus, such as 200 or 2000cm3.")
@click.option("--max-depth", metavar="DEPTH", help="The greatest depth, such as 24 or 600mm.")
@click.option("--axis", type=click.Choice(["x", "y"]), default="x", help="The axis of --min-z.")
@click.option(
    "--units",
    type=click.Choice(list(SYSTEMS)),
    help="Of bare numbers, and of the list. Otherwise the shapes' own.",
)
@click.option("--json", "as_json", is_flag=True, help="Print unrounded numbers as JSON.")
def shapes(
    words: tuple[str, ...],
    min_z: str | None,
    max_depth: str | None,
    axis: str,
    units: str | None,
    as_json: bool,
) -> None:
    """List the catalogue's families, or the shapes that fit PATTERN.

    With --min-z or --max-depth, the lightest come first.

    \b
      bauer shapes
      bauer shapes W14
      bauer shapes "UB 457x*"
      bauer shapes "W*" --min-z 200 --max-depth 24
    """
    from bauer.catalogue.search import matching

    pattern, is_search = " ".join(words), (min_z, max_depth) != (None, None)
    if not (pattern or as_json or is_search):
        terminal.show(_families())
        return
    if not (found := matching(pattern or "*", units)):
        bauer.lookup(pattern)  # for its message, which suggests near names
        raise InputError(f"{pattern!r} is not a row of the catalogue, but bauer calc takes it")
    if is_search:
        units = units or _units_of(found, [min_z, max_depth])
        listed = _lightest(found, min_z, max_depth, axis, units)
        if as_json:
            terminal.show_json({"shapes": listed})
        else:
            terminal.show(_ranking(listed, units))
    elif as_json:
        terminal.show_json({"shapes": [_described(e, units or e.table.units) for e in found]})
    else:
        for own in dict.fromkeys(units or entry.table.units for entry in found):
            terminal.show(_table([e for e in found if (units or e.table.units) == own], own))


def _families() -> str:
    from bauer.catalogue.lookup import families

    names = defaultdict(list)
    for family, found in families().items():
        for _, entry in found:
            names[entry.table.source, family].append(entry.name)
    sources = list(dict.fromkeys(source for source, _ in names))
    rows = [[family, str(len(each)), each[0], source] for (source, family), each in names.items()]
    rows.sort(key=lambda row: sources.index(row[3]))
    table = terminal.aligned([["family", "sizes", "such as", "source"], *rows], "<><<")
    return f"{table}\n\nbauer calc also takes any SHS, RHS or CHS, and pairs such as 2L4x4x1/2."


def _units_of(found: list["Entry"], limits: list[str | None]) -> str:
    """The shapes' own units. If those differ, each limit must carry a unit."""
    if len(own := {entry.table.units for entry in found}) == 1:
        return own.pop()
    if not all(limit is None or _UNIT.search(limit) for limit in limits):
        raise InputError("some of these shapes are in mm and some in inches. Add --units mm or in")
    return "mm"


def _lightest(
    found: list["Entry"], min_z: str | None, max_depth: str | None, axis: str, units: str
) -> list[dict[str, Any]]:
    least = 0 if min_z is None else _modulus(min_z, units)
    most = (
        math.inf
        if max_depth is None
        else positive_amount(max_depth, LENGTH, units, "greatest depth")
    )
    shallow = (e for e in found if _depth(e.dimensions_in(units)) <= most * _ROUNDING)
    described = (_described(entry, units) for entry in shallow)
    strong = (each for each in described if each[f"plastic_modulus_{axis}"] >= least)
    return sorted(strong, key=lambda each: (each["area"], -each[f"plastic_modulus_{axis}"]))


def _modulus(text: str, units: str) -> float:
    match = re.fullmatch(r"([-+\d.,e]+) ?(?:(mm|cm|m|in)\^?[3³])?", text.strip().lower())
    if not match or not re.search(r"\d", match[1]):
        raise InputError(f"--min-z is {text!r}. Write it as in 200, 200in3 or 2000cm3")
    scale = MILLIMETRES_IN[match[2] or units] / MILLIMETRES_IN[units]
    return positive_amount(match[1], NUMBER, units, "least Z") * scale**3


def _depth(dimensions: dict[str, float]) -> float:
    return dimensions.get("h") or dimensions["d"]


def _described(entry: "Entry", units: str) -> dict[str, Any]:
    section = entry.section().converted(units)
    about_x, about_y = (bauer.analyse(section, axis) for axis in "xy")
    return {
        "name": entry.name,
        "shape": entry.row["shape"],
        "units": units,
        "dimensions": entry.dimensions_in(units),
        "note": entry.note,
        "area": about_x.area,
        "plastic_modulus_x": about_x.plastic_modulus,
        "plastic_modulus_y": about_y.plastic_modulus,
    }


def _headings(units: str) -> list[str]:
    power = SYSTEMS[units].power
    return [f"A ({power(2)})", f"Zx ({power(3)})", f"Zy ({power(3)})"]


def _ranking(listed: list[dict[str, Any]], units: str) -> str:
    if not listed:
        return "No shape meets that need."
    unit, mass_of_area = MASS.unit(units), MASS_OF_UNIT_AREA[units]
    rows = [["name", f"mass ({unit})", f"depth ({units})", *_headings(units)]]
    for each in listed[:_MOST_SHOWN]:
        sizes = map(readable, (_depth(each["dimensions"]), *(each[key] for key in _PROPERTIES)))
        rows.append([each["name"], readable(each["area"] * mass_of_area, 4), *sizes])
    shown = f"The {_MOST_SHOWN} lightest of {len(listed)}; --json lists all."
    return (
        f"{terminal.aligned(rows, '<>>>>>')}\n\n"
        f"{shown if listed[_MOST_SHOWN:] else 'Lightest first.'} Z is plastic, and computed from"
        " the sizes. Buckling is not checked."
    )


def _table(found: list["Entry"], units: str) -> str:
    published = [entry.published_in(units) for entry in found]
    keys = dict.fromkeys(key for entry in found for key in entry.row)
    columns = [key for key in keys if any(key in sizes for sizes in published)]
    notes = list(dict.fromkeys(entry.note for entry in found if entry.note))
    rows = [["name", *columns, *_headings(units), ""]]
    for entry, own in zip(found, published, strict=True):
        sizes = (readable(own[key]) if key in own else "" for key in columns)
        mark = f"[{notes.index(entry.note) + 1}]" if entry.note else ""
        described = _described(entry, units)
        rows.append([entry.name, *sizes, *(readable(described[k]) for k in _PROPERTIES), mark])
    footnotes = (f"[{n}] {note[0].upper()}{note[1:]}." for n, note in enumerate(notes, 1))
    table = terminal.aligned(rows, "<" + ">" * (len(columns) + 3) + "<")
    return "\n".join(
        [
            table,
            "",
            f"Sizes in {in_words(units)}. Z is plastic, and computed from them.",
            *footnotes,
        ]
    )
