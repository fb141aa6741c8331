"""Read the tables of a web page, which programs often save under the name .xls."""

import re
from html.parser import HTMLParser

from bauer.spreadsheet.book import LAST_COLUMN, Area
from bauer.spreadsheet.readers.draft import Draft

_SHEET = "Sheet1"


def read_web_page(draft: Draft, text: str) -> None:
    draft.sheets.append(_SHEET)
    reader = _Reader(draft)
    reader.feed(text)
    reader.handle_endtag("table")
    if not draft.cells:
        raise ValueError("it is a web page with no table")
    if not any(cell.formula for cell in draft.cells.values()):
        draft.shortfall = "The file is a web page, which holds values and no formulas."


class _Reader(HTMLParser):
    """The tables go one below another, as Excel opens them."""

    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self.draft, self.row, self.column = draft, 0, 1
        self.covered: dict[int, Area] = {}  # by the first column of cells that span rows
        self.cell: dict[str, str | None] | None = None
        self.words: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.handle_endtag(tag)  # closing tags may be left out
        if tag == "tr":
            self.row, self.column = self.row + 1, 1
        elif tag in ("td", "th"):
            self.row, self.cell, self.words = max(self.row, 1), dict(attrs), []
        elif tag == "br":
            self.words.append(" ")

    def handle_data(self, data: str) -> None:
        if self.cell is not None:
            self.words.append(data)

    def handle_endtag(self, tag: str) -> None:
        if self.cell is None or tag not in ("td", "th", "tr", "table"):
            return
        given, self.cell = self.cell, None
        while (above := self.covered.get(self.column)) and above.bottom >= self.row:
            self.column = above.right + 1
        spans = (given.get(way) or "" for way in ("rowspan", "colspan"))
        down, across = (max(int(n), 1) - 1 if n.isdecimal() else 0 for n in spans)
        area = Area(_SHEET, self.row, self.column, self.row + down, self.column + across)
        if (down or across) and area.right <= LAST_COLUMN:
            self.covered[self.column] = area
            self.draft.merged.append(area)
        text = given.get("x:num") or " ".join("".join(self.words).split())
        value = float(text) if re.fullmatch(r"-?\d+(\.\d+)?([Ee][-+]?\d+)?", text) else text
        if text:
            self.draft.put(_SHEET, self.row, self.column, value, given.get("x:fmla"), "General")
        self.column = area.right + 1
