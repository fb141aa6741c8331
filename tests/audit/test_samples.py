"""Other people's workbooks, and our own."""

import csv
import json
import random
from runpy import run_path

import pytest
from openpyxl import load_workbook

import bauer
from tests.audit.test_faults import faults
from tests.conftest import ROOT
from tests.sections import joint_stack, random_stack


@pytest.mark.parametrize("folder", ["sheets", "quirks"])
@pytest.mark.sweep
def test_the_labelled_sheets(shared, folder):
    with (shared / folder / "expected.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) > 10
    for row in rows:
        report = bauer.verify(shared / folder / row["file"])
        assert report.verdict == row["verdict"], row["file"]
        if row["verdict"] == "faults":
            [fault] = faults(report)
            assert fault.severity == row["severity"], row["file"]
            assert fault.cell in row["cause_cells"].split(), row["file"]
        if row["result_cell"]:
            [check] = [check for check in report.checked if check.cell == row["result_cell"]]
            right = float(row["sheet_value"]), float(row["right_value"])
            assert (check.found, check.expected) == pytest.approx(right, 1e-7, 1e-3), row["file"]


@pytest.mark.sweep
def test_public_workbooks(shared):
    """By the reference scorer. The floors are the figures in docs/verify.md."""
    scorer = run_path(shared / "score_verify.py")
    rows = []
    for path in sorted((shared / "real").glob("*.json")):
        label = json.loads(path.read_text(encoding="utf-8"))
        row = scorer["judge"](label, bauer.verify(path.with_name(label["file"])).to_dict())
        assert (row["false"], row["passed"]) == ([], []), label["file"]
        rows.append(row | {"kind": label["kind"], "seconds": 0, "answered": True})
    figures = scorer["summary"](rows)
    assert figures["coverage of calculations"] >= 0.89
    assert figures["coverage of tables"] == 1
    assert figures["faults named"] >= 0.82


def test_the_ship_stiffeners(shared):
    report = bauer.verify(shared / "real" / "ship_stiffeners.xlsx")
    [fault] = [finding for finding in report.findings if finding.cell == "C15"]
    assert (fault.sheet, fault.severity) == ("Hoja1", "wrong")
    assert (fault.found, fault.expected) == pytest.approx((132.263, 128.519), abs=1e-3)
    agreeing = {check.cell for check in report.checked if check.agrees}
    rows = (11, 12, 13, 14, 26, 27, 28, 29, 61, 62, 63)
    assert agreeing >= {"E13", *(f"C{row}" for row in rows)}


@pytest.mark.parametrize("path", sorted((ROOT / "workbooks").glob("*.xlsx")), ids=lambda p: p.name)
@pytest.mark.sweep
def test_the_worked_examples(path):
    assert bauer.verify(path).verdict == ("faults" if "faulty" in path.name else "agrees")


def test_an_export_of_values_beside_the_plates_names(tmp_path):
    load_workbook(ROOT / "workbooks" / "faulty_girder.xlsx", data_only=True).save(
        tmp_path / "a.xlsx"
    )
    [fault] = faults(bauer.verify(tmp_path / "a.xlsx"))
    # I over the distance from the centroid to the bottom, with the cover plate in the depth.
    assert (fault.cell, fault.expected) == ("B15", pytest.approx(5_052_332.9 / (961 - 476.526)))


@pytest.mark.filterwarnings("ignore::bauer.BauerWarning")
@pytest.mark.parametrize("seed", range(12))
@pytest.mark.sweep
def test_what_bauer_writes_agrees(tmp_path, seed):
    rng = random.Random(seed)
    plates = (joint_stack if seed % 3 == 0 else random_stack)(seed)
    paper = seed % 2 == 1 and all(b * h for b, h in plates)
    axis, units = rng.choice("xxy"), rng.choice(("mm", "in"))
    section, path = bauer.stack(plates, units=units), tmp_path / "a.xlsx"
    bauer.write_workbook(section, path, paper, axis=axis, fy=rng.choice((None, 50, 355)))
    report = bauer.verify(path)
    assert report.verdict == "agrees", faults(report)
    assert {"F5", "L5", "O4", "O5"} <= {check.cell for check in report.checked}
    assert "plastic_axis" in {check.quantity for check in report.checked}


@pytest.mark.parametrize(
    ("plates", "paper"),
    [
        ([(200, 10), (10, 600), (200, 10)], True),
        ([(100, 12), (12, 200), (100, 12)], False),
        ([(200, 25), (20, 400), (200, 10)], False),
        ([(400, 12), (12, 200), (300, 12)], True),
        ([(386.81, 1690.66), (26.79, 0), (225, 388), (1516.58, 6.84)], False),
    ],
)
def test_round_sizes_make_no_second_section_of_the_checks(tmp_path, plates, paper):
    bauer.write_workbook(bauer.stack(plates), tmp_path / "a.xlsx", paper)
    report = bauer.verify(tmp_path / "a.xlsx")
    assert (report.verdict, report.findings, len(report.sections)) == ("agrees", (), 1)
