"""One section from a file of any kind. Each kind goes to its own reader."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from bauer.errors import BauerError, InputError
from bauer.files import PathLike
from bauer.inputs.cell_words import looks_like_a_shape
from bauer.inputs.columns import Choices
from bauer.inputs.table.find import Table, find_table
from bauer.inputs.table.own_workbook import titles_in
from bauer.inputs.table.section import section_of_table
from bauer.inputs.toml_file import read_toml
from bauer.section.section import Section
from bauer.spreadsheet.book import Book
from bauer.spreadsheet.load import OF_INPUTS, load
from bauer.typed import lengths


def read_section(
    path: PathLike,
    *,
    units: str | None = None,
    sheet: str | None = None,
    columns: Sequence[str] | None = None,
    decimal: str | None = None,
    mapping: Mapping[str, str] | None = None,
    ignore: Sequence[str] | None = None,
) -> Section:
    """Read a table with one section in it, a section file, a drawing, or one of our workbooks.

    `units` ("mm" or "in") is that of sizes with no stated unit, and of the section returned.
    The rest settle an ambiguous file: `sheet` by name, `columns` as the width's and the height's
    headers or column letters, and `decimal` as "point" or "comma". `mapping` says what a header
    means, as in {"Doubler": "top plate"}, and `ignore` lists the columns to pass over.
    """
    choices = Choices.of(columns, mapping, ignore)
    suffix = Path(path).suffix.lower()
    if suffix == ".toml":
        if sheet or choices != Choices():
            raise InputError(f"{path} is a section file, which has no sheets or columns")
        return read_toml(Path(path), units, decimal)
    if suffix in (".dxf", ".dwg"):
        from bauer.inputs.drawing import read_drawing

        if sheet or columns or mapping:
            raise InputError(f"{path} is a drawing, which has no sheets or columns")
        return read_drawing(Path(path), units, choices.ignored)
    book = load(Path(path), OF_INPUTS)
    try:
        table = find_table(book, sheet, choices)
    except InputError:
        if not columns and (section := _of_schedule(book, sheet, choices, units, decimal)):
            return section
        raise
    if not columns and not table.is_ours and _has_more_than_rectangles(table):
        section = _of_schedule(book, sheet, choices, units, decimal)
        if section:
            return section
    section = section_of_table(table, units, lengths.decimal_mark(decimal))
    return replace(section, titles=titles_in(table)) if table.is_ours else section


def _has_more_than_rectangles(table: Table) -> bool:
    return any(
        column.header.part in ("flange", "web")
        or column.header.what in ("type", "designation")
        or (column.header.what in ("section", "name") and column.share(looks_like_a_shape))
        for column in table.columns.values()
    )


def _of_schedule(
    book: Book, sheet: str | None, choices: Choices, units: str | None, decimal: str | None
) -> Section | None:
    """The section of a schedule that has only one."""
    from bauer.inputs.schedule.find import schedules_in, settled, the_one
    from bauer.inputs.schedule.layouts import PLATES
    from bauer.inputs.schedule.sections import Sections

    found = [s for s in schedules_in(book, sheet, choices) if s.layout.kind != PLATES]
    if not found:
        return None
    sections = Sections(settled(the_one(found), choices), units, None, decimal)
    if len(sections.errors) > 1:
        raise InputError(
            f"{sections.place(1)}: the table holds {len(sections.errors):,} sections. Keep one to a"
            " file, or use bauer batch"
        )
    if sections.errors[0]:
        raise InputError(sections.errors[0])
    try:
        return replace(sections.section(0), source=book.path, read_from=sections.read_from)
    except BauerError as error:
        raise InputError(f"{sections.place(0, error)}: {error}") from None
