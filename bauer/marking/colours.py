"""Colour cells in a sheet's XML."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from bauer.marking.markup import appended, attribute, opening, prefixed, whole, with_attributes
from bauer.marking.styles import Styles
from bauer.spreadsheet.book import Address, column_letters
from bauer.spreadsheet.notation import row_and_column

_ROW, _WHOLE_ROW, _CELL = opening("row"), whole("row"), whole("c")


def coloured(xml: str, colours: Mapping[Address, str], styles: Styles) -> str:
    """The sheet with these cells filled. Cells and rows that it lacks are made."""
    rows: dict[int, dict[int, str]] = defaultdict(dict)
    for (_, row, column), colour in sorted(colours.items()):
        rows[row][column] = colour
    xml = appended(xml, "sheetData", "")  # in case it closes itself
    data = opening("sheetData").search(xml)
    assert data
    prefix, end = data[1], xml.index(f"</{data[1]}sheetData")
    waiting, done, number = list(reversed(rows)), 0, 0
    pieces: list[str] = []

    def made(before: float) -> Iterator[str]:
        while waiting and waiting[-1] < before:
            row = waiting.pop()
            yield _row(f'<{prefix}row r="{row}"/>', prefix, row, rows[row], styles)

    for start in _ROW.finditer(xml, data.end(), end):
        if not waiting:
            break
        number = int(float(attribute(start[0], "r") or number + 1))
        if number >= waiting[-1]:
            pieces += xml[done : start.start()], *made(number)
            done = start.start()
        if waiting[-1:] == [number] and (found := _WHOLE_ROW.match(xml, done)):
            pieces.append(_row(found[0], prefix, number, rows[waiting.pop()], styles))
            done = found.end()
    return "".join((*pieces, xml[done:end], *made(float("inf")), xml[end:]))


def _row(xml: str, prefix: str, row: int, colours: Mapping[int, str], styles: Styles) -> str:
    cells, column = {}, 0
    for cell in _CELL.findall(xml):
        place = attribute(cell, "r")
        column = row_and_column(place)[1] if place else column + 1
        cells[column] = cell
    for column, colour in colours.items():
        cell = cells.get(column) or prefixed("<c/>", prefix)
        place = f"{column_letters(column)}{row}"
        cells[column] = with_attributes(cell, r=place, s=styles.coloured(cell, colour))
    ordered = "".join(cells[column] for column in sorted(cells))
    return appended(_CELL.sub("", xml), "row", ordered, spans=None)
