"""The arguments and options that mean the same in every command."""

import os
import re
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

import click

import bauer
from bauer.codes import CODES
from bauer.errors import InputError
from bauer.section.section import Section, with_titles
from bauer.spreadsheet.marks import TITLE_CELLS
from bauer.typed.changes import changed, split_changes
from bauer.typed.lengths import DECIMAL_MARKS
from bauer.typed.text import parse_section
from bauer.units import SYSTEMS

Command = Callable[..., None]
Decorator = Callable[[Command], Command]


class SectionCommand(click.Command):
    """Lets -6x100 through to be refused as a size, and not as an unknown option -6."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        return super().parse_args(ctx, [re.sub(r"^-(?=[\d.].*[xX×*])", "−", a) for a in args])


def together(*decorators: Decorator) -> Decorator:
    def decorated(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorated


def _given_a_section(command: Command) -> Command:
    """Hand the command a Section in place of the words and options that describe it."""

    @wraps(command)
    def with_section(
        words: tuple[str, ...], units: str | None, decimal: str | None, **options: Any
    ) -> None:
        of_tables = {name: options.pop(name) for name in ("sheet", "columns", "mapping", "ignore")}
        section = _section(words, units, decimal, of_tables)
        section = with_titles(section, **{name: options.pop(name) for name in TITLE_CELLS})
        if "axis" in options:
            options["axis"] = options["axis"] or section.only_axis or section.usual_axis
        command(section, **options)

    return with_section


def _names(_: click.Context, __: click.Parameter, text: str | None) -> list[str] | None:
    return None if text is None else [name.strip() for name in text.split(",")]


def _meanings(_: click.Context, __: click.Parameter, texts: tuple[str, ...]) -> dict[str, str]:
    if bad := [text for text in texts if "=" not in text]:
        raise InputError(f'--map takes a header and its meaning, as in "{bad[0]}=web depth"')
    return dict(text.rsplit("=", 1) for text in texts)


reading = together(
    click.option(
        "--units",
        type=click.Choice(list(SYSTEMS), case_sensitive=False),
        help="Of bare numbers and of the answer. Default: as the input shows, or mm.",
    ),
    click.option(
        "--fy",
        metavar="STRESS",
        help="A grade such as S355, or a yield strength: MPa with mm, and ksi with inches.",
    ),
    click.option("--force", is_flag=True, help="Replace output files that already exist."),
    click.option("--sheet", metavar="NAME", help="The sheet to read, if several hold a table."),
    click.option(
        "--columns",
        metavar="B,H",
        callback=_names,
        help="The width's and the height's headers.",
    ),
    click.option(
        "--map",
        "mapping",
        metavar="HEADER=MEANING",
        multiple=True,
        callback=_meanings,
        help='What a column holds, as in "D=web depth". May be repeated.',
    ),
    click.option(
        "--ignore",
        metavar="NAME",
        multiple=True,
        help="A column, or a drawing's layer, to pass over. May be repeated.",
    ),
    click.option("--decimal", type=click.Choice(list(DECIMAL_MARKS)), help="How to read 1,250."),
)
titles = together(
    click.option("--project", metavar="TEXT", help="For a workbook's title block."),
    click.option("--item", metavar="TEXT", help="The same."),
    click.option("--by", metavar="TEXT", help="The same."),
)
section = together(
    click.argument("words", metavar="SECTION", nargs=-1, required=True),
    click.option("--json", "as_json", is_flag=True, help="Print unrounded numbers as JSON."),
    click.option("-o", "--output", metavar="OUT.xlsx", help="Write a workbook with live formulas."),
    titles,
    reading,
    _given_a_section,
)
code = click.option(
    "--code",
    type=click.Choice(list(CODES), case_sensitive=False),
    help="Give the class and the resistance by this code, with its usual factor.",
)
torsion = click.option(
    "--torsion", is_flag=True, help="Add J, Cw and the shear centre. Needs sectionproperties."
)


class _Axis(click.types.StringParamType):
    name = "axis"

    def __init__(self, *more: str) -> None:
        self.choices = ("x", "y", *more, "major", "minor")

    def convert(self, value: Any, param: Any, ctx: Any) -> str:
        text = str(value).lower()
        if text not in self.choices and not re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)°?", text):
            self.fail(f"{value!r} is not {', '.join(self.choices)} or an angle in degrees")
        return text


def _axis_option(kind: _Axis) -> Decorator:
    return click.option(
        "--axis",
        type=kind,
        metavar="|".join((*kind.choices, "DEGREES")),
        help="x is horizontal, and the default. Degrees run anticlockwise from it.",
    )


axis, axis_or_both = _axis_option(_Axis()), _axis_option(_Axis("both"))


def plot(what: str) -> Decorator:
    return click.option("--plot", metavar="OUT.png", help=f"Draw {what}, as .png or .svg.")


def _section(
    words: tuple[str, ...], units: str | None, decimal: str | None, of_tables: dict[str, Any]
) -> Section:
    files = [word for word in words if _names_a_file(word)]
    if not files:
        if any(of_tables.values()):
            raise InputError(
                "--sheet, --columns, --map and --ignore are for a file, not for typed text"
            )
        return parse_section(" ".join(words), units, decimal)
    # A file's own name may read like a change, as in "beam corroded 2.csv".
    before, changes = split_changes(" ".join(words)) if words[1:] else (words[0], [])
    if before != files[0]:
        raise InputError(
            f"{files[0]} looks like a file, and there is more beside it. Give one file, in quotes"
            " if its name has spaces, or rectangles alone. To write a workbook, use -o."
            " To combine it with other parts, use a section file"
        )
    section = bauer.read_section(files[0], units=units, decimal=decimal, **of_tables)
    return changed(section, changes, decimal)


def _names_a_file(word: str) -> bool:
    if word == "-" or re.search(r"\.[a-z]{3,4}$", word, re.IGNORECASE):
        return True
    return not re.match(r"[-+−\d.]+[xX×*]|[xX]$", word) and os.access(Path(word), os.F_OK)
