"""A sheet of text, added to a workbook, which then opens at it."""

from collections.abc import Sequence
from itertools import count
from typing import NamedTuple
from xml.sax.saxutils import quoteattr

from bauer.marking.markup import (
    LINKS,
    MAIN,
    appended,
    attribute,
    opening,
    prefixed,
    text_of,
    with_attributes,
)
from bauer.marking.parts import SPREADSHEET, Parts
from bauer.marking.styles import Styles
from bauer.spreadsheet.book import Address, column_letters
from bauer.spreadsheet.notation import on_sheets
from bauer.workbook.style import NAVY

# Size, boldness, colour, fill, and whether the text wraps.
_LOOKS = {
    "title": (14, True, NAVY, "", False),
    "remark": (8, False, "595959", "", False),
    "heading": (9, True, "FFFFFF", NAVY, True),
    "text": (9, False, "000000", "", True),
}
_MOST_LINKS = 65_000  # Excel takes few more


class Line(NamedTuple):
    """`colour` fills its first cell, and its second is a link to `place`."""

    texts: Sequence[str] = ()
    look: str = "text"
    colour: str = ""
    place: Address | None = None


def add_listing(
    parts: Parts, styles: Styles, title: str, lines: Sequence[Line], widths: Sequence[int]
) -> None:
    columns = (
        f'<col min="{n}" max="{n}" width="{width}" customWidth="1"/>'
        for n, width in enumerate(widths, 1)
    )
    rows = (_row(row, line, styles, widths) for row, line in enumerate(lines, 1))
    links = [
        f'<hyperlink ref="B{row}" location={quoteattr(on_sheets(place.sheet) + place.cell)}/>'
        for row, (_, _, _, place) in enumerate(lines, 1)
        if place
    ][:_MOST_LINKS]
    xml = (
        f'<worksheet xmlns="{MAIN}"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr><sheetViews>'
        '<sheetView showGridLines="0" tabSelected="1" workbookViewId="0"/></sheetViews>'
        f"<cols>{''.join(columns)}</cols><sheetData>{''.join(rows)}</sheetData>"
        + (f"<hyperlinks>{''.join(links)}</hyperlinks>" if links else "")
        + '<pageSetup orientation="landscape" fitToHeight="0"/></worksheet>'
    )
    content = SPREADSHEET.format("worksheet")
    _, link = parts.add(parts.main, "worksheet", "xl/worksheets/sheet{}.xml", xml, content)
    parts[parts.main] = _with_sheet(parts[parts.main], title, link)


def _row(row: int, line: Line, styles: Styles, widths: Sequence[int]) -> str:
    size, is_bold, colour, fill, wraps = _LOOKS[line.look]
    cells, height = [], 1
    for column, (text, width) in enumerate(zip(line.texts, widths, strict=False), 1):
        its_fill = line.colour if column == 1 and line.colour else fill
        style = styles.of_text(size, is_bold, colour, its_fill, wraps)
        words = f' t="inlineStr"><is>{text_of(text)}</is></c>' if text else "/>"
        cells.append(f'<c r="{column_letters(column)}{row}" s="{style}"{words}')
        if wraps:
            height = max(height, sum(1 + len(each) // width for each in text.split("\n")))
    points = min(400, (size + 3) * height + 4)
    return f'<row r="{row}" ht="{points}" customHeight="1">{"".join(cells)}</row>'


def _with_sheet(workbook: str, title: str, link: str) -> str:
    sheets = [found[0] for found in opening("sheet").finditer(workbook)]
    taken = {(attribute(sheet, "name") or "").casefold() for sheet in sheets}
    titles = (f"{title} {n}".removesuffix(" 1") for n in count(1))
    title = next(each for each in titles if each.casefold() not in taken)
    number = 1 + max(int(attribute(sheet, "sheetId") or 0) for sheet in sheets)
    new = f'<sheet xmlns:r="{LINKS}" name="{title}" sheetId="{number}" r:id="{link}"/>'
    workbook, view = appended(workbook, "sheets", new), opening("workbookView")
    if not view.search(workbook):
        views = "<bookViews><workbookView/></bookViews>"
        workbook = opening("sheets").sub(lambda s: prefixed(views, s[1]) + s[0], workbook, 1)
    return view.sub(lambda old: with_attributes(old[0], activeTab=len(sheets)), workbook, 1)
