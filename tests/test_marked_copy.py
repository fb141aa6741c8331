"""The copy of a workbook in which `bauer verify -o` marks its findings."""

import re
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from openpyxl import load_workbook

import bauer
from tests.test_verify_faults import paper


def test_the_marked_copy(cli):
    source = paper(L11=48900).save(Path("faulty.xlsx"))
    before = source.read_bytes()
    assert cli("verify", source, "-o", "marked.xlsx").exit_code == 1
    assert source.read_bytes() == before
    book = load_workbook("marked.xlsx")
    assert "WRONG" in book["Calc"]["L11"].comment.text
    assert book["Calc"]["L11"].fill.fgColor != book["Calc"]["L10"].fill.fgColor
    assert book["Calc"]["L5"].value == "=SUM(L9:L11)"
    listed = [cell for row in book["bauer findings"].rows for cell in row]
    assert [cell.data_type for cell in listed if str(cell.value).startswith("=IF(J11")] == ["s"]
    stored = load_workbook("marked.xlsx", data_only=True)["Calc"]
    assert (stored["L5"].value, stored["K10"].value) == (pytest.approx(91233.333), "Neutral Axis")


def test_a_sheet_formatted_to_the_last_row(tmp_path):
    rows = "".join(f'<row r="{r}"><c r="C{r}" s="0"/></row>' for r in range(20, 1_048_577))
    path = tmp_path / "long.xlsx"
    with (
        ZipFile(paper(L5="=SUM(L9:L1048576)").save(tmp_path / "a.xlsx", False)) as old,
        ZipFile(path, "w", ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, re.sub("(?=</sheetData>)", lambda _: rows, old.read(name).decode()))
    with pytest.warns(bauer.BauerWarning, match="leaves out"):
        assert bauer.verify(path, marked_copy=tmp_path / "marked.xlsx").verdict == "agrees"
    assert load_workbook(tmp_path / "marked.xlsx")["Calc"]["C9"].value == 125
