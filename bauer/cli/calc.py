"""bauer calc"""

import os
import re
from pathlib import Path

import click

import bauer
from bauer.cli import calc_report, terminal
from bauer.errors import InputError
from bauer.files import PICTURE_SUFFIXES, WORKBOOK_SUFFIXES, check_target
from bauer.inputs.designations import parse_parts
from bauer.inputs.lengths import DECIMAL_MARKS
from bauer.section.section import Section
from bauer.units import SYSTEMS


class _SizesMayBeNegative(click.Command):
    """Lets -6x100 through to be refused as a size, and not as an unknown option -6."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        return super().parse_args(ctx, [re.sub(r"^-(?=[\d.].*[xX×*])", "−", a) for a in args])


@click.command(cls=_SizesMayBeNegative, no_args_is_help=True)
@click.argument("words", metavar="SECTION", nargs=-1, required=True)
@click.option(
    "--axis",
    type=click.Choice(["x", "y"], case_sensitive=False),
    help="x is horizontal, and the default.",
)
@click.option(
    "--units",
    type=click.Choice(list(SYSTEMS), case_sensitive=False),
    help="Of bare numbers and of the answer. Default: as the input shows, or mm.",
)
@click.option("--fy", type=float, help="Yield strength: MPa with mm, ksi with inches.")
@click.option("--json", "as_json", is_flag=True, help="Print unrounded numbers as JSON.")
@click.option("-o", "--output", metavar="OUT.xlsx", help="Write a workbook with live formulas.")
@click.option("--paper", is_flag=True, help="With -o: Table 1 of the paper, as printed.")
@click.option("--plot", metavar="OUT.png", help="Draw the section, as .png or .svg.")
@click.option("--force", is_flag=True, help="Replace output files that already exist.")
@click.option("--sheet", metavar="NAME", help="The sheet to read, if several hold a table.")
@click.option("--columns", metavar="C,D", help="The width's and height's headers or letters.")
@click.option("--decimal", type=click.Choice(list(DECIMAL_MARKS)), help="How to read 1,250.")
def calc(
    words: tuple[str, ...],
    axis: str | None,
    units: str | None,
    fy: float | None,
    as_json: bool,
    output: str | None,
    paper: bool,
    plot: str | None,
    force: bool,
    sheet: str | None,
    columns: str | None,
    decimal: str | None,
) -> None:
    """Work out Z and the other properties of a section.

    SECTION is rectangles (width x height) and rolled shapes, from top to bottom. A zero width is
    a gap. Or it is a file: a table with columns b and h, and x and y if the plates are placed; a
    .toml section file; or a workbook that bauer wrote.

    \b
      bauer calc 125x8 6x100 75x8 -o girder.xlsx
      bauer calc 15x1 3/4x15 8x1-1/2 --units in --fy 50
      bauer calc W14X90 --axis y
      bauer calc 200x14 "ISHB 450 @ 92.5" 200x14
      bauer calc plates.csv --plot girder.png
    """
    if paper and output is None:
        raise InputError("--paper chooses a workbook's formulas, so it needs -o OUT.xlsx")
    section = _section(words, units, sheet, columns, decimal)
    axis = axis or section.only_axis or "x"
    result = bauer.analyse(section, axis, fy=fy)
    for target, suffixes in ((output, WORKBOOK_SUFFIXES), (plot, PICTURE_SUFFIXES)):
        if target is not None:
            check_target(target, suffixes, force, section.source)
    if output:
        bauer.write_workbook(section, output, paper, axis=axis, fy=fy, overwrite=force)
    if plot:
        bauer.write_plot(section, plot, axis=axis, fy=fy, overwrite=force)

    if as_json:
        terminal.show_json(result.to_dict())
    else:
        terminal.show(calc_report.describe(section, result))
    for target in filter(None, (output, plot)):
        terminal.tell(f"Wrote {target}")


def _section(
    words: tuple[str, ...],
    units: str | None,
    sheet: str | None,
    columns: str | None,
    decimal: str | None,
) -> Section:
    files = [word for word in words if _names_a_file(word)]
    if not files:
        if sheet or columns:
            raise InputError("--sheet and --columns are for a file, not for typed rectangles")
        return parse_parts(" ".join(words), units, decimal)
    if len(words) > 1:
        raise InputError(
            f"{files[0]} looks like a file, and there is more beside it. Give one file, in quotes"
            " if its name has spaces, or rectangles alone. To write a workbook, use -o"
        )
    chosen = None if columns is None else [name.strip() for name in columns.split(",")]
    return bauer.read_section(files[0], units=units, sheet=sheet, columns=chosen, decimal=decimal)


def _names_a_file(word: str) -> bool:
    if re.search(r"\.[a-z]{3,4}$", word, re.IGNORECASE):
        return True
    return not re.match(r"[-+−\d.]+[xX×*]|[xX]$", word) and os.access(Path(word), os.F_OK)
