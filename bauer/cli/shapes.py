"""bauer shapes"""

from typing import TYPE_CHECKING

import click

import bauer
from bauer.cli import terminal
from bauer.units import SYSTEMS, readable

if TYPE_CHECKING:
    from bauer.catalogue.entries import Entry


@click.command()
@click.argument("words", metavar="[PATTERN]", nargs=-1)
@click.option("--json", "as_json", is_flag=True, help="Print unrounded numbers as JSON.")
def shapes(words: tuple[str, ...], as_json: bool) -> None:
    """List the catalogue's families, or the shapes that fit PATTERN.

    \b
      bauer shapes
      bauer shapes W14
      bauer shapes "UB 457x*"
    """
    from bauer.catalogue.lookup import families, lookup, matching

    pattern = " ".join(words)
    if not pattern and not as_json:
        rows = [
            [family, str(len(found)), found[0][1].name, found[0][1].table.source]
            for family, found in families().items()
        ]
        terminal.show(terminal.aligned([["family", "sizes", "such as", "source"], *rows], "<><<"))
        return
    if not (found := matching(pattern or "*")):
        lookup(pattern)  # for its message, which suggests near names
    if as_json:
        terminal.show_json({"shapes": list(map(_described, found))})
        return
    for units in dict.fromkeys(entry.table.units for entry in found):
        terminal.show(_table([entry for entry in found if entry.table.units == units], units))


def _properties(entry: "Entry") -> dict[str, float]:
    about_x, about_y = (bauer.analyse(entry.section(), axis) for axis in "xy")
    return {
        "area": about_x.area,
        "plastic_modulus_x": about_x.plastic_modulus,
        "plastic_modulus_y": about_y.plastic_modulus,
    }


def _described(entry: "Entry") -> dict[str, object]:
    about = {"name": entry.name, "shape": entry.row["shape"], "units": entry.table.units}
    return about | {"dimensions": entry.dimensions, "note": entry.note, **_properties(entry)}


def _table(found: list["Entry"], units: str) -> str:
    columns = [key for key in found[0].row if any(key in entry.published for entry in found)]
    notes = list(dict.fromkeys(entry.note for entry in found if entry.note))
    power = SYSTEMS[units].power
    rows = [["name", *columns, f"A ({power(2)})", f"Zx ({power(3)})", f"Zy ({power(3)})", ""]]
    for entry in found:
        sizes = (readable(entry.published[k]) if k in entry.published else "" for k in columns)
        mark = f"[{notes.index(entry.note) + 1}]" if entry.note else ""
        rows.append([entry.name, *sizes, *map(readable, _properties(entry).values()), mark])
    footnotes = (f"[{n}] {note[0].upper()}{note[1:]}." for n, note in enumerate(notes, 1))
    table = terminal.aligned(rows, "<" + ">" * (len(columns) + 3) + "<")
    return "\n".join(
        [table, "", f"Sizes in {units}. Z is plastic, and computed from them.", *footnotes]
    )
