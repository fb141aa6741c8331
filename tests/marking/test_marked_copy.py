"""The copy of a workbook in which `bauer verify -o` marks its findings."""

import re
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

import pytest
from openpyxl import Workbook, load_workbook
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.drawing.image import Image
from openpyxl.formatting.rule import CellIsRule
from openpyxl.styles import Font
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.table import Table
from PIL import Image as Picture

import bauer
from bauer.audit.marked_copy import write_marked_copy
from bauer.audit.report import Checked, Finding, Report
from bauer.spreadsheet.book import Address, Area, Book, Cell
from bauer.spreadsheet.load import load
from tests.audit.test_faults import paper
from tests.audit.test_xlsx import STRICT
from tests.excel_rules import breaches
from tests.spreadsheet.test_formats import convert, typed
from tests.spreadsheet.test_formats_by_hand import zipped

SHEET, TITLE = "xl/worksheets/sheet1.xml", "O'Neil's girder"
MESSAGE = '=HYPERLINK("x") <b>&\x07 web_x1000_y20'
MICROSOFT = "http://schemas.microsoft.com/office"
X14 = (
    f'<extLst><ext uri="{{CCE6A557-97BC-4b89-ADB6-D9C93CAAB3DF}}" xmlns:x14="{MICROSOFT}/'
    f'spreadsheetml/2009/9/main"><x14:dataValidations count="1" xmlns:xm="{MICROSOFT}/excel/2006/'
    'main"><x14:dataValidation type="list"><x14:formula1><xm:f>Notes!$A$1:$A$2</xm:f>'
    "</x14:formula1><xm:sqref>B9</xm:sqref></x14:dataValidation></x14:dataValidations></ext>"
    "</extLst>"
)


def parts_of(path):
    with ZipFile(path) as package:
        return {name: package.read(name) for name in package.namelist()}


def replaced(path, *pairs, **extra):
    parts = parts_of(path)
    for old, new in pairs:
        assert any(old.encode() in data for data in parts.values())
        parts = {name: data.replace(old.encode(), new.encode()) for name, data in parts.items()}
    return zipped(path, parts | extra)


def marked(book, sheet, *cells):
    findings = [
        Finding(sheet, cell, "wrong", "kind", MESSAGE, (cell,), repair="=A1", proof="So.")
        for cell in cells
    ]
    checked = (Checked(sheet, "A1", "area", 1, 1, True, 0),)
    target = book.path.with_name("marked.xlsx")
    write_marked_copy(book, Report(str(book.path), (), checked, tuple(findings)), target)
    assert breaches(target) == []
    return target


@pytest.fixture
def rich(tmp_path):
    book, picture = Workbook(), BytesIO()
    sheet = book.active
    sheet.title = TITLE
    for row in (["b", "h"], [1, 2], [3, "=A2*B2"]):
        sheet.append(row)
    sheet["B3"].font, sheet["B3"].number_format = Font(b=True), "0.0"
    sheet.add_table(Table(displayName="Plates", ref="A1:B3"))
    sheet.add_data_validation(DataValidation("list", formula1='"1,2"', sqref="A2"))
    sheet.conditional_formatting.add("A2", CellIsRule("equal", ["1"], font=Font(i=True)))
    chart = BarChart()
    chart.add_data(Reference(sheet, 1, 2, 1, 3))
    sheet.add_chart(chart, "E2")
    Picture.new("RGB", (4, 4)).save(picture, "png")
    sheet.add_image(Image(picture), "E20")
    notes = book.create_sheet("Notes")
    notes["A1"].comment, notes["A2"].comment = Comment("First", "Ann"), Comment("Second", "Ann")
    book.create_sheet("Bauer Findings")
    book.template = True
    book.save(tmp_path / "a.xltx")
    return replaced(tmp_path / "a.xltx", ("</tableParts>", "</tableParts>" + X14))


def test_the_command(cli):
    source = paper(L11=48900).save(Path("faulty.xlsx"))
    before = source.read_bytes()
    assert cli("verify", source, "-o", "marked.xlsx").exit_code == 1
    assert source.read_bytes() == before
    sheet = load_workbook("marked.xlsx")["Calc"]
    assert "WRONG" in sheet["L11"].comment.text
    assert sheet["L11"].fill.fgColor != sheet["L10"].fill.fgColor
    assert sheet["L5"].value == "=SUM(L9:L11)"
    stored = load_workbook("marked.xlsx", data_only=True)["Calc"]
    assert (stored["L5"].value, stored["K10"].value) == (pytest.approx(91233.333), "Neutral Axis")


def test_what_is_not_marked_stays(rich):
    copy = marked(load(rich), TITLE, "B3")
    before, after = parts_of(rich), parts_of(copy)
    changed = {name for name in before if before[name] != after.get(name)}
    assert changed == {
        *("[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"),
        *(SHEET, "xl/worksheets/_rels/sheet1.xml.rels"),
    }
    old, new = (parts[SHEET].partition(b"</sheetData>")[2] for parts in (before, after))
    assert re.sub(rb"<legacyDrawing[^>]*>", b"", new) == old
    assert load(rich).cells.items() <= load(copy).cells.items()
    book = load_workbook(copy)
    cell = book[TITLE]["B3"]
    assert (cell.font.b, cell.number_format, cell.fill.fgColor.rgb) == (True, "0.0", "FFFFB3B3")
    assert cell.comment.text.endswith("\nProof: So.\nRepair: =A1")
    assert [s.title for s in book if s.sheet_view.tabSelected] == ["bauer findings 2"]
    assert book.active.title == "bauer findings 2"


def test_words_stay_text(rich):
    listed = load(marked(load(rich), TITLE, "B3")).cells.values()
    assert Cell(MESSAGE.replace("\x07", " ")) in listed
    assert Cell("=A1") in listed


def test_comments_are_kept_and_blank_cells_marked(rich):
    copy = marked(load(rich), "Notes", "A2", "C1", "B7")
    sheet = load_workbook(copy)["Notes"]
    assert sheet["A1"].comment.text == "First"
    assert re.fullmatch("(?s)WRONG.*\n\nSecond", sheet["A2"].comment.text)
    assert {sheet[cell].fill.fgColor.rgb for cell in ("A2", "C1", "B7")} == {"FFFFB3B3"}
    [boxes] = (data for name, data in parts_of(copy).items() if name.endswith(".vml"))
    assert len(set(re.findall(rb'"_x0000_s\d+"', boxes))) == boxes.count(b'"Note"') == 4


def test_libreoffice_finds_everything(rich):
    marked(load(rich), "Notes", "A2", "C1").replace(rich)
    parts = parts_of(convert(marked(load(rich), TITLE, "B3"), "ods"))
    content = parts["content.xml"].decode()
    assert content.count("<office:annotation ") == 4
    assert content.count("<table:content-validation ") == 2
    assert "<draw:object " in content
    assert "<calcext:condition " in content
    assert any(name.endswith(".png") and name.startswith("Pictures") for name in parts)


def test_macros_are_left_out(rich):
    usual = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet"
    third = '" Target="/xl/worksheets/sheet3.xml"'
    own = f"{MICROSOFT}/2006/relationships"
    project = f'<Relationship Id="v" Type="{own}/vbaProject" Target="vbaProject.bin"/>'
    link = f'<Relationship Type="{usual}{third}'
    kind = '<Default Extension="bin" ContentType="application/vnd.ms-office.vbaProject"/>'
    replaced(
        rich,
        (link, f'{project}<Relationship Type="{own}/xlMacrosheet{third}'),
        ("</Types>", kind + "</Types>"),
        **{"xl/vbaProject.bin": b"Sub", "xl/worksheets/sheet3.xml": "<macrosheet/>"},
    )
    parts = parts_of(marked(load(rich), TITLE, "B3"))
    assert not re.search(rb"(?i)vba|macro[^s]|macrosheet", repr(parts).encode())


@pytest.mark.parametrize("form", ["strict", "prefixed", "unnumbered"])
def test_other_spellings(tmp_path, form):
    path = paper().save(tmp_path / "a.xlsx")
    parts = parts_of(replaced(path, *STRICT) if form == "strict" else path)
    if form == "prefixed":
        for name in (SHEET, "xl/workbook.xml", "xl/styles.xml"):
            parts[name] = re.sub(rb"<(/?)(?=\w+[ />])", rb"<\1x:", parts[name])
            parts[name] = parts[name].replace(b"xmlns=", b"xmlns:x=")
    if form == "unnumbered":
        parts[SHEET] = parts[SHEET].replace(b'<row r="10"', b"<row")
    book = load(zipped(path, parts))
    copy = marked(book, "Calc", "L10")
    assert load_workbook(copy)["Calc"]["L10"].comment
    assert load_workbook(copy)["Calc"]["L10"].fill.fgColor.rgb == "FFFFB3B3"
    assert book.cells.items() <= load(copy).cells.items()


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_a_copy_of_another_format(tmp_path, kind):
    book = load(convert(typed(tmp_path / "a.xlsx"), kind))
    with pytest.warns(bauer.BauerWarning, match="leaves out fonts"):
        copy = load(marked(book, "Calc", "B1"))
    assert book.cells.items() - copy.cells.items() == set()
    assert (copy.names, copy.merged, copy.arrays) == (book.names, book.merged, book.arrays)
    assert (copy.iterates, copy.rounds_as_displayed) == (True, True)


def test_what_an_xlsx_cannot_hold(tmp_path):
    sheet = "A name longer than Excel would ever allow"
    texts = (None, f"=Tf1*'{sheet}'!A1*µ&\"tf1\"", "=[1]Loads!A1", "=far*2", "=UNREADABLE()")
    cells = {Address(sheet, row, 1): Cell(row, text) for row, text in enumerate(texts, 1)}
    names = {"tf1": f"'{sheet}'!$A$1", "µ".casefold(): "0.3", "far": "[1]Loads!$A$1"}
    merged = (Area(sheet, 7, 1, 7, 3), Area(sheet, 7, 2, 8, 2))
    names = {("", name): text for name, text in names.items()}
    book = Book(tmp_path / "a.xls", (sheet,), cells, names, merged=merged, last_column=256)
    with pytest.warns(bauer.BauerWarning, match="left as its value"):
        copy = load_workbook(marked(book, sheet, "A2"))
    values = [cell.value for cell in copy[sheet[:31]]["A"][:5]]
    assert values == [1, f"=_Tf1*'{sheet[:31]}'!A1*µ&\"tf1\"", 3, 4, 5]
    assert list(copy.defined_names) == ["_Tf1", "µ"]


def test_a_text_file_has_no_copy(tmp_path):
    (tmp_path / "a.csv").write_text("b,h\n1,2\n", encoding="utf-8")
    with pytest.raises(bauer.OutputError, match="needs a workbook"):
        marked(load(tmp_path / "a.csv"), "", "A1")
