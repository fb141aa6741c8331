"""bauer verify"""

import gc
import os
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

import click

from bauer.audit.report import NotChecked, Report
from bauer.cli import terminal, verify_report
from bauer.cli.progress import progress
from bauer.errors import BauerError, InputError
from bauer.files import WORKBOOK_SUFFIXES, check_target

_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
_PAGE_SUFFIXES = (".html", ".htm")
# A large sheet makes millions of small tuples, and searching them for cycles is slow.
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


@click.command(no_args_is_help=True)
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option("--json", "as_json", is_flag=True, help="Print the report as JSON.")
@click.option("--all", "everything", is_flag=True, help="List every finding, section and result.")
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    help="Write a page to file (.html), or a copy with the findings marked (.xlsx).",
)
@click.option("--force", is_flag=True, help="Replace that file if it already exists.")
@click.option("--widths", metavar="CELLS", help="The plates' widths, such as C9:C11 or B3,B5,B7.")
@click.option("--heights", metavar="CELLS", help="Their heights, in the same order.")
@click.option("--levels", metavar="CELLS", help="The levels of their centres, if not stacked.")
@click.option(
    "--result",
    "results",
    metavar="NAME=CELL",
    multiple=True,
    help="Such as plastic_modulus=L5. May be repeated.",
)
def verify(
    paths: tuple[str, ...],
    as_json: bool,
    everything: bool,
    output: str | None,
    force: bool,
    widths: str | None,
    heights: str | None,
    levels: str | None,
    results: tuple[str, ...],
) -> None:
    """Check the section properties in spreadsheets, and name the cells at fault.

    PATH is a workbook, or a folder of them. The files are never changed. The exit status is 0 if
    all agree, 1 if any has faults, and otherwise 2: something could not be checked.

    \b
      bauer verify girder.xlsx
      bauer verify girder.xlsx -o marked.xlsx
      bauer verify calculations -o report.html
      bauer verify calculations --json
    """
    from bauer.audit.verify import examine

    files = list(dict.fromkeys(file for path in paths for file in _files(path)))
    page = _page(output, files, force)
    if page:
        from bauer.audit.page.write import entry, write_page
    check = partial(
        examine,
        widths=widths,
        heights=heights,
        levels=levels,
        results=_named_results(results),
        marked_copy=None if page else output,
        overwrite=force,
    )
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    reports, entries, before = [], [], output and _modified(output)
    for count, file in enumerate(files, 1):
        if len(files) > 1:
            terminal.tell(f"[{count}/{len(files)}] {terminal.one_line(file)}")
        with progress("Reading") as tell:
            try:
                report, book = check(file, tell=tell)
            except Exception as error:
                if len(files) == 1 and isinstance(error, BauerError):
                    raise
                report, book = _unchecked(file, error), None
            if page:
                entries.append(entry(report, book, everything))
        reports.append(report)
        del book
        if count < len(files):
            gc.collect()  # collections are rare here, and one file's cells must not await them
        if not as_json:
            text = verify_report.describe(report, everything)
            terminal.show(f"{text}\n" if len(files) > 1 else text)
    if as_json:
        terminal.show_json({"files": [report.to_dict() for report in reports]})
    elif len(files) > 1:
        terminal.show(verify_report.summary(reports))
    if page:
        sizes = (("widths", widths), ("heights", heights), ("levels", levels))
        options = (*sizes, *(("result", text) for text in results))
        named = " ".join(f"--{name} {cells}" for name, cells in options if cells)
        _page(output, files, force)  # again, for a file of that name may have come meanwhile
        with progress("Writing the page"):
            write_page(entries, page, everything, named)
    if page or (output and _modified(output) != before):
        terminal.tell(f"Wrote {output}")
    verdicts = {report.verdict for report in reports}
    sys.exit(1 if "faults" in verdicts else 2 if "unchecked" in verdicts else 0)


def _unchecked(file: str, error: Exception) -> Report:
    """Not even a fault of our own may keep the other files from being checked."""
    is_expected = isinstance(error, BauerError)
    reason = str(error) if is_expected else f"bauer failed on this file ({error!r})"
    return Report(file, not_checked=(NotChecked("", "", f"{reason}."),))


def _page(output: str | None, files: list[str], force: bool) -> Path | None:
    """The page to write, if that is what -o asks for. A name that will not do is refused."""
    if not output:
        return None
    if Path(output).suffix.lower() in WORKBOOK_SUFFIXES:
        if len(files) > 1:
            raise InputError(
                f"-o {output} writes a copy of one workbook, and {len(files)} were given."
                " For one report on them all, use -o REPORT.html"
            )
        return None
    for file in files:
        check_target(output, _PAGE_SUFFIXES + WORKBOOK_SUFFIXES, force, Path(file))
    return Path(output)


def _modified(path: str) -> int | None:
    with suppress(OSError):
        return Path(path).stat().st_mtime_ns
    return None


def _files(path: str) -> Iterator[str]:
    place = Path(path)
    if place.is_dir():
        found = (file for file in place.rglob("*") if file.suffix.lower() in _SUFFIXES)
    elif {"*", "?"} & set(path) and not os.access(place, os.F_OK):
        # Windows leaves patterns to the program, and a bracket is no pattern there.
        pattern = str(place.relative_to(place.anchor)).replace("[", "[[]")
        found = Path(place.anchor).glob(re.sub(r"\*+", "*", pattern))
    else:
        yield path
        return
    # Excel and macOS leave files of their own beside a workbook.
    files = sorted(f for f in found if f.is_file() and not f.name.startswith(("~$", "._")))
    if not files:
        raise InputError(f"{path} holds no workbooks ({', '.join(_SUFFIXES)})")
    yield from map(str, files)


def _named_results(results: tuple[str, ...]) -> dict[str, str]:
    named: dict[str, str] = {}
    for text in results:
        name, _, cell = (part.strip() for part in text.partition("="))
        if not cell:
            raise InputError(
                f"--result takes a name and a cell, as in plastic_modulus=L5, not {text}"
            )
        named[name] = f"{named[name]},{cell}" if name in named else cell
    return named
