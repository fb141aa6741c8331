"""bauer batch"""

import math
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from bauer.cli import options, terminal
from bauer.design import resistance
from bauer.engine.notes import MOMENT_SCOPE
from bauer.errors import InputError
from bauer.files import WORKBOOK_SUFFIXES, check_target, write_bytes
from bauer.quantities import MOMENT
from bauer.units import readable

if TYPE_CHECKING:
    import pandas as pd

_MOST_ERRORS = 5
_MOST_LISTED = 20
_LONGEST_NAME = 30


@click.command(no_args_is_help=True)
@click.argument("source", metavar="IN")
@click.option("-o", "--output", required=True, metavar="OUT", help="A .csv, .json or .xlsx file.")
@click.option(
    "--live", is_flag=True, help="With .xlsx: a summary, linked to a sheet for each section."
)
@options.axis_or_both
@options.torsion
@options.code
@options.titles
@options.reading
def batch(
    source: str,
    output: str,
    live: bool,
    torsion: bool,
    code: str | None,
    axis: str | None,
    units: str | None,
    fy: str | None,
    force: bool,
    sheet: str | None,
    columns: list[str] | None,
    decimal: str | None,
    mapping: dict[str, str],
    ignore: tuple[str, ...],
    **given: str | None,
) -> None:
    """Work out every section of a schedule. IN is a file, or - for cells pasted or piped in.

    IN has a row per section, by designation or by sizes such as h,b,tf,tw; or a row per plate or
    part. A column that may change the section is used, or stops the run. A bad row gets its reason
    in the column error, and the exit status is then 1.

    \b
      bauer batch schedule.xlsx -o results.xlsx
    """
    from bauer.batch.many import Asked, results_of
    from bauer.batch.output import SUFFIXES, as_bytes, refuse_too_many
    from bauer.inputs.columns import Choices
    from bauer.inputs.schedule.find import read_schedule
    from bauer.inputs.schedule.sections import Sections

    if live and code:
        raise InputError("a live schedule has no classes. Leave out --live, or use bauer moment -o")
    target = check_target(output, WORKBOOK_SUFFIXES if live else SUFFIXES, force, Path(source))
    schedule = read_schedule(Path(source), sheet, Choices.of(columns, mapping, ignore))
    sections = Sections(schedule, units, fy, decimal)
    refuse_too_many(target, sections, live)
    results = results_of(sections, axis or "x", Asked(torsion, code), _progress)
    titles = {name: text for name, text in given.items() if text}
    if live:
        from bauer.batch.live import live_workbook

        write_bytes(target, live_workbook(sections, results, axis or "x", _progress, titles))
    else:
        write_bytes(target, *as_bytes(results, target.suffix, _progress, titles))
    terminal.show(terminal.wrapped(f"Columns: {sections.read_from}.") + "\n")
    _show_table(results, ("x", "y") if axis == "both" else ("",), bool(code))
    errors = results["error"][results["error"] != ""]
    for error in errors[:_MOST_ERRORS]:
        terminal.tell(f"Error: {error}")
    kind = "section" + "s" * (len(results) != 1)
    failed = f", {len(errors):,} with an error" if len(errors) else ""
    terminal.tell(f"Wrote {output}: {len(results):,} {kind}{failed}.")
    if {"plastic_moment", "plastic_moment_x"} & set(results):
        if code:  # the table has just shown moments in larger units
            terminal.tell(f"In the file, moments are in N·mm or kip·in. {resistance.SCOPE}")
        else:
            terminal.tell(
                MOMENT_SCOPE if live else f"Moments are in N·mm or kip·in. {MOMENT_SCOPE}"
            )
    sys.exit(1 if len(errors) else 0)


def _show_table(results: "pd.DataFrame", axes: Sequence[str], has_code: bool) -> None:
    """`axes` are those that the columns are named for: x and y, or "" if there is only one."""
    has_names = results.columns[0] not in ("area", "fy")
    sides = "<>" + ("<>" * len(axes) if has_code else "") + "<"
    lines = []
    for _, row in results.head(_MOST_LISTED).iterrows():
        name = terminal.printable(str(row.iloc[0]))[:_LONGEST_NAME] if has_names else ""
        cells = [name, "error"] if row["error"] else [name, *_cells(row, axes, has_code)]
        lines.append(cells + [""] * (len(sides) - len(cells)))
    terminal.show(terminal.aligned(lines, sides))
    if len(results) > _MOST_LISTED:
        terminal.show(f"and {len(results) - _MOST_LISTED:,} more.")


def _cells(row: "pd.Series[Any]", axes: Sequence[str], has_code: bool) -> Iterator[str]:
    def result(name: str, axis: str) -> Any:
        return row.get(f"{name}_{axis}" if axis else name, math.nan)

    moduli = ", ".join(f"Z{axis} = {readable(result('plastic_modulus', axis))}" for axis in axes)
    yield f"{moduli} {row['units']}³"
    if has_code:
        for axis in axes:
            called, design = result("section_class", axis), result("design_resistance", axis)
            yield f"class {called}" if called.isdigit() else called
            amount = "none" if math.isnan(design) else MOMENT.text(design, row["units"])
            yield f"Md{axis} = {amount}"
    yield row["read_as"]


def _progress(items: Sequence[int], label: str) -> Iterator[int]:
    is_hidden = len(items) < 2 or not sys.stderr.isatty()
    with click.progressbar(items, label=label, file=sys.stderr, hidden=is_hidden) as bar:
        yield from bar
