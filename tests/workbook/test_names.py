"""One name and one label for each quantity, and a format on each sheet."""

import json
import re

import pytest
from openpyxl import load_workbook

import bauer
from bauer.spreadsheet.calculator import with_stored_values
from tests import programs
from tests.conftest import ROOT
from tests.design.test_design import maity
from tests.design.test_design_inputs import RECTANGLE, plated
from tests.workbook.test_excel_rules import EXAMPLES, hybrid

SHOWN_IN = {"kN·m": 1e6, "kN": 1e3, "m": 1e3, "1/m": 1e-3}
COMMANDS = {
    "moment --phi 0.9": "Moments",
    "axial --axial-force 900": "Axial force",
    "elastic-core --core-depth 100": "Elastic core",
    "beam --span 6 --load point --omega 1.67": "Beam",
    "cover-plate --span 9 --service-load 5 --factored-load 30 --deflection-limit L/360"
    " --depth-limit 300 --gamma-m0 1.1": "Cover plates",
}


def named(path):
    book = load_workbook(path, data_only=True)
    places = {name: next(each.destinations) for name, each in book.defined_names.items()}
    return {name: book[sheet][cell] for name, (sheet, cell) in places.items()}


@pytest.mark.parametrize(("command", "sheet"), COMMANDS.items(), ids=COMMANDS.values())
def test_json_the_terminal_and_the_sheet_agree(cli, command, sheet):
    words = *command.split(), "100x200", "--fy", 250
    printed, data = cli(*words, "-o", "a.xlsx").stdout, json.loads(cli(*words, "--json").stdout)
    cells = {name: c for name, c in named("a.xlsx").items() if c.parent.title == sheet}
    assert len(cells) > 3
    for name, cell in cells.items():
        label, _, value, unit = (c.value for c in cell.parent[cell.row][:4])
        if name != "failures":
            assert value * SHOWN_IN.get(unit, 1) == pytest.approx(data[name])
            assert f"\n{label}  " in printed


def test_every_attribute_is_in_the_manual():
    manual = (ROOT / "docs" / "reference" / "design.md").read_text(encoding="utf-8")
    for result in (
        bauer.moment(RECTANGLE),
        bauer.axial(RECTANGLE, axial_force=0),
        bauer.elastic_core(RECTANGLE, core_depth=0),
        bauer.beam(RECTANGLE, span="6m"),
        maity(plate=(200, 14)),
    ):
        public = {name for name in dir(result) if name[0] != "_"}
        assert not {name for name in public if not re.search(rf"`{name}(\(\))?`", manual)}


def test_fy_is_a_name_in_every_program(tmp_path, libreoffice, gnumeric):
    bauer.write_workbook(RECTANGLE.rotated(90), tmp_path / "a.xlsx", paper=True)
    book = load_workbook(tmp_path / "a.xlsx")
    del book["Drawing"]
    book["Calc"]["H4"] = "=2*fy"
    book.save(path := tmp_path / "b.xlsx")
    (tmp_path / "c.xlsx").write_bytes(with_stored_values(path.read_bytes()))
    readings = (
        programs.stored(tmp_path / "c.xlsx"),
        programs.formulas_package(path),
        libreoffice(path),
        *gnumeric(path, [()]),
    )
    assert [values["H4"] for values in readings] == [500] * 4


def test_every_sheet_states_its_format(cli, tmp_path):
    cli("batch", ROOT / "templates" / "schedule.csv", "-o", "live.xlsx", "--live")
    bauer.write_workbook(bauer.moment(hybrid()), "grades.xlsx")
    ours = [path for path in EXAMPLES if "faulty" not in path.name]
    for path in (*ours, *tmp_path.glob("*.xlsx")):
        for sheet in load_workbook(path, read_only=True):
            notes = " ".join(str(row[0]) for row in sheet.iter_rows(max_col=1, values_only=True))
            assert re.search(r"Written by bauer \S+ in workbook format 2\b", notes), sheet.title


def test_plates_for_deflection_have_no_theoretical_cut_off(tmp_path):
    design = plated(RECTANGLE, fy=250, service_load=5, factored_load=20)
    bauer.write_workbook(design, tmp_path / "a.xlsx")
    cells = named(tmp_path / "a.xlsx")
    assert cells["theoretical_cut_off"].value == "none"
    assert cells["deflection_at_theoretical_cut_off"].value == "none"


@pytest.mark.parametrize(
    ("design", "sheet", "words"),
    [
        (lambda: bauer.beam(RECTANGLE, span="6000"), "Beam", "more than 100 times"),
        (lambda: maity(plate=(200, 14), cut_off=1.2), "Cover plates", "read as 1.2 mm"),
        (lambda: bauer.axial(hybrid(), axial_force="4150kN"), "Axial force", "is negative"),
    ],
)
@pytest.mark.sweep
def test_doubts_stand_under_the_verdict(tmp_path, design, sheet, words):
    bauer.write_workbook(design(), tmp_path / "a.xlsx")
    assert words in load_workbook(tmp_path / "a.xlsx")[sheet]["A4"].value
    assert bauer.verify(tmp_path / "a.xlsx").verdict == "agrees"
