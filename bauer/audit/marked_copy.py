"""A copy of a workbook with its findings marked, and listed on a sheet of their own."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import islice
from pathlib import Path

from bauer.audit.report import Finding, Report
from bauer.audit.wording import amount
from bauer.errors import OutputError, warn
from bauer.files import read_bytes, write_bytes
from bauer.marking.colours import coloured
from bauer.marking.comments import add_comments
from bauer.marking.listing import Line, add_listing
from bauer.marking.parts import Parts
from bauer.marking.plain_copy import plain_copy, sheet_titles
from bauer.marking.styles import Styles
from bauer.spreadsheet.book import LAST_ROW, Address, Book
from bauer.spreadsheet.load import OF_VERIFY
from bauer.spreadsheet.notation import row_and_column
from bauer.spreadsheet.readers.draft import Draft
from bauer.spreadsheet.readers.package import Package
from bauer.spreadsheet.readers.xlsx import sheet_parts

_COLOURS = {"wrong": "FFB3B3", "latent": "FFD699", "note": "DDEBF7", "agrees": "E2F0D9"}
_WIDTHS = (12, 18, 22, 55, 45, 35)
_CAVEAT = "A copy marked by bauer, without macros. Make repairs in the original."
_LEFT_OUT = (
    "holds only the cells, their number formats and the names. It leaves out fonts, colours, column"
    " widths, charts, pictures, comments and drop-down lists."
)
_AS_VALUES = "A formula that links to another file or fills a what-if table is left as its value."


def write_marked_copy(book: Book, report: Report, target: Path) -> None:
    if not any(book.sheets):
        raise OutputError(f"{book.path}: a marked copy needs a workbook, not a text file")
    if book.is_xlsx:
        data = read_bytes(book.path, OF_VERIFY.file_bytes)
        titles, remarks = {sheet: sheet for sheet in book.sheets}, [_CAVEAT]
    else:
        advice = "To keep these, first save it as .xlsx."
        warn(f"the copy of {book.path} {_LEFT_OUT} {_AS_VALUES} {advice}")
        data, titles = plain_copy(book), sheet_titles(book)
        remarks = [_CAVEAT, f"The copy {_LEFT_OUT}", _AS_VALUES]
    try:
        marked = _marked(Package(Draft(book.path, OF_VERIFY.cells), data), report, titles, remarks)
    except Exception as error:  # in a part that was not needed until now
        raise OutputError(f"{book.path} cannot be copied, as part of it is damaged") from error
    write_bytes(target, marked)


def _marked(
    package: Package, report: Report, titles: Mapping[str, str], remarks: list[str]
) -> bytes:
    colours: dict[str, dict[Address, str]] = defaultdict(dict)
    comments: dict[str, dict[Address, str]] = defaultdict(dict)
    for check in report.checked:
        if check.agrees and (at := _place(check.sheet, check.cell, titles)):
            colours[at.sheet][at] = _COLOURS["agrees"]
    for finding in reversed(report.findings):  # the gravest last, so that its colour stays
        for cell in (*finding.cells, finding.cell):
            if at := _place(finding.sheet, cell, titles):
                colours[at.sheet][at] = _COLOURS[finding.severity]
        if at := _place(finding.sheet, finding.cell, titles):
            later = comments[at.sheet].get(at, "")
            comments[at.sheet][at] = f"{_comment(finding)}\n\n{later}".strip()
    parts = Parts(package)
    parts.remove_macros()
    styles = Styles(parts)
    for sheet, part in sheet_parts(package).items():
        if colours[sheet]:
            parts[part] = coloured(parts[part], colours[sheet], styles)
        if comments[sheet]:
            add_comments(parts, part, comments[sheet], "bauer")
    lines = list(islice(_lines(report, titles, remarks), LAST_ROW))
    add_listing(parts, styles, "bauer findings", lines, _WIDTHS)
    styles.save()
    return parts.saved()


def _place(sheet: str, name: str, titles: Mapping[str, str]) -> Address | None:
    """Where a cell is in the copy. `name` is the cell as seen from `sheet`."""
    home, _, cell = name.rpartition("!")
    title = titles.get(home or sheet)
    return Address(title, *row_and_column(cell)) if title and cell else None


def _comment(finding: Finding) -> str:
    said = {
        finding.severity.upper(): finding.message,
        "Proof": finding.proof,
        "Repair": finding.repair,
    }
    return "\n".join(f"{title}: {text}" for title, text in said.items() if text)


def _lines(report: Report, titles: Mapping[str, str], remarks: list[str]) -> Iterator[Line]:
    def heading(*texts: str) -> tuple[Line, Line]:
        return Line(), Line([*texts, *[""] * (len(_WIDTHS) - len(texts))], "heading")

    yield Line([f"{Path(report.path).name}: {report.verdict}"], "title")
    yield from (Line([remark], "remark") for remark in remarks)
    if report.findings:
        yield from heading("Finding", "Cell", "Kind", "What is wrong", "Proof", "Repair")
    for f in report.findings:
        texts = f.severity, f"{f.sheet}!{f.cell}", f.kind, f.message, f.proof or "", f.repair or ""
        yield Line(texts, colour=_COLOURS[f.severity], place=_place(f.sheet, f.cell, titles))
    if report.checked:
        yield from heading("Checked", "Cell", "Result", "Found, and expected")
    for c in report.checked:
        values = f"{amount(c.found, c.expected)}, expected {amount(c.expected, c.found)}"
        verdict = "agrees" if c.agrees else "differs"
        yield Line([verdict, f"{c.sheet}!{c.cell}", c.quantity.replace("_", " "), values])
    if report.not_checked:
        yield from heading("Not checked", "Sheet", "Cells", "Why")
    for entry in report.not_checked:
        yield Line(["", entry.sheet, entry.ranges, entry.reason])
