"""Each format gives back what was typed. LibreOffice and Gnumeric write the files."""

import shutil
import subprocess
from datetime import datetime, time

import pytest
from openpyxl import Workbook
from openpyxl.chart import BarChart, Reference
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

import bauer
from bauer.spreadsheet.book import Address, Area, ErrorValue
from bauer.spreadsheet.load import load
from bauer.spreadsheet.readers.function_numbers import FUNCTIONS
from tests.audit.test_faults import paper
from tests.conftest import require

VALUES = (125, -0.07, 1.234567890123e-7, 3e20, "Träger  <1>", True, datetime(2026, 3, 4), time(6))
FORMULAS = (
    "=$A$1*A$2^3/12-$A3",
    "=(A1+A2)*(-A3)^2-(A1-(A2-A3))+5%",
    "=A1*3.14159265358979+0.0009765625+70000",
    '=IF(A1>=2,"a ""b"";[.A1]",A2&"é")',
    "=SUM(A1:A3)+SUM($A$1:A2,7)+MAX(A1,A2,A3)",
    "=CHOOSE(2,A1,A2,A3)+PI()",
    "=Other!B2+SUM('Top plate'!$A$1:B2)",
    "=SUM(Other:Last!A1:B2)",
    "=depth*local+doubled",
    "=SUM((A1,A3),A2)",
    "=SUM(A1:A3 A2:A4)",
    "=SUM(A1:INDEX(A1:A3,2))",
    "=SUM({1,2.5;3,4})",
    '=MATCH("b",{"a","b"},0)',
    "=IF(A1<>1,,A2)",
    "=MROUND(A1,5)",
    "=A1/0",
    "=A1>1",
    '="t"&A1',
)
LONG_TEXTS = [f"{n} {'Ωμέγα' if n % 3 else 'plain'} " * 20 + "." for n in range(300)]
LIBREOFFICE = ("xls", "ods", "fods")
GNUMERIC = {
    "gnumeric.xls": "Gnumeric_Excel:excel_biff8",
    "95.xls": "Gnumeric_Excel:excel_biff7",
    "gnumeric.ods": "Gnumeric_OpenCalc:odf",
}


def convert(source, kind):
    require(shutil.which("soffice"), "LibreOffice")
    profile = f"-env:UserInstallation={(source.parent / 'profile').as_uri()}"
    options = ["--headless", "--convert-to", kind, "--outdir", source.parent / "out", source]
    subprocess.run(["soffice", profile, *options], check=True, capture_output=True)
    return source.parent / "out" / f"{source.stem}.{kind}"


def typed(path):
    book = Workbook()
    sheet = book.active
    sheet.title = "Calc"
    for title in ("Other", "Top plate", "Last"):
        book.create_sheet(title)["B2"] = 4
    for column, values in enumerate((VALUES, FORMULAS), 1):
        for row, value in enumerate(values, 1):
            sheet.cell(row, column, value)
    for row in range(20, 40):  # alike, so that a file may share them
        sheet.cell(row, 4, f"=A{row - 19}*$A$1+SUM(E{row}:F{row + 1})")
    for row, text in enumerate(LONG_TEXTS, 1):
        book["Last"].cell(row, 3, text)
    sheet["G1"] = ArrayFormula("G1:G2", "=A1:A2*2")
    sheet["H1"] = ArrayFormula("H1", "=SUM(A1:A2*A1:A2)")
    sheet["A1"].number_format = '#,##0.00" mm"'
    chart = BarChart()
    chart.add_data(Reference(sheet, 1, 1, 1, 2))
    sheet.add_chart(chart, "M3")
    sheet.merge_cells("J2:K4")
    book.defined_names["depth"] = DefinedName("depth", attr_text="Other!$B$2")
    book.defined_names["doubled"] = DefinedName("doubled", attr_text="Calc!$A$1*2")
    sheet.defined_names["local"] = DefinedName("local", attr_text="Calc!$A$2")
    book.calculation.iterate, book.calculation.fullPrecision = True, False
    book.save(path)
    return path


@pytest.fixture(scope="module", params=[*LIBREOFFICE, *GNUMERIC])
def book(request, tmp_path_factory):
    source = typed(tmp_path_factory.mktemp("formats") / "a.xlsx")
    if request.param in LIBREOFFICE:
        return load(convert(source, request.param))
    require(shutil.which("ssconvert"), "Gnumeric")
    target = source.with_name(request.param)
    command = ["ssconvert", "--recalc", "-T", GNUMERIC[request.param], source, target]
    subprocess.run(command, check=True, capture_output=True)
    return load(target)


def column(book, number, rows, sheet="Calc"):
    return [book.cells[Address(sheet, row, number)] for row in rows]


def test_values(book):
    values = [cell.value for cell in column(book, 1, range(1, len(VALUES) + 1))]
    assert values == list(VALUES)
    assert book.sheets == ("Calc", "Other", "Top plate", "Last")
    if book.path.name != "95.xls":  # which has no Greek beside Western letters, and no merging
        assert [cell.value for cell in column(book, 3, range(1, 301), "Last")] == LONG_TEXTS
        assert book.merged == (Area("Calc", 2, 10, 4, 11),)
    assert book.cells["Calc", 1, 1].number_format.replace("\\", "") == '#,##0.00" mm"'


def test_formulas(book):
    assert [c.formula for c in column(book, 2, range(1, len(FORMULAS) + 1))] == list(FORMULAS)
    filled = [f"=A{row - 19}*$A$1+SUM(E{row}:F{row + 1})" for row in range(20, 40)]
    assert [cell.formula for cell in column(book, 4, range(20, 40))] == filled


def test_stored_values(book):
    error, truth, text = (cell.value for cell in column(book, 2, (17, 18, 19)))
    assert (error, type(error), truth, text) == ("#DIV/0!", ErrorValue, True, "t125")


def test_arrays(book):
    spread = [(250, "=INDEX(A1:A2*2,1,1)"), (-0.14, "=INDEX(A1:A2*2,2,1)")]
    assert [cell[:2] for cell in column(book, 7, (1, 2))] == spread
    assert book.arrays[Area("Calc", 1, 8, 1, 8)] == "=SUM(A1:A2*A1:A2)"


def test_names_and_settings(book):
    names = {("", "depth"): "Other!$B$2", ("", "doubled"): "Calc!$A$1*2"}
    assert book.names.items() >= (names | {("Calc", "local"): "Calc!$A$2"}).items()
    assert book.last_column == (16_384 if book.path.suffix.endswith("ods") else 256)
    assert book.iterates
    assert book.rounds_as_displayed == (book.path.stem == "a")  # Gnumeric has no such setting


def test_the_numbers_of_functions(tmp_path):
    """Each is tried with several counts of arguments: LibreOffice gives #N/A for a wrong one."""
    book = Workbook()
    for name, count in FUNCTIONS.values():
        counts = range(1, 6) if count is None else [count]
        book.active.append([f"={name}({','.join(['Z1'] * n)})" for n in counts])
    book.save(tmp_path / "a.xlsx")
    given, read = load(tmp_path / "a.xlsx").cells, load(convert(tmp_path / "a.xlsx", "xls")).cells
    same = {c.formula[1:].partition("(")[0] for at, c in given.items() if c[1] == read[at][1]}
    not_written = {"TRUE", "FALSE", "USDOLLAR", "DBCS", "EVALUATE", "DATESTRING", "NUMBERSTRING"}
    not_written |= {"PHONETIC", "BAHTTEXT", "RTD"}
    assert {name for name, _ in FUNCTIONS.values()} - same <= not_written


@pytest.mark.parametrize("kind", ["xls", "ods", "xlsm"])
def test_a_fault_is_found(tmp_path, kind):
    path = convert(paper(L11=48900).save(tmp_path / "a.xlsx"), kind)
    assert [finding.cell for finding in bauer.verify(path).findings] == ["L11"]
