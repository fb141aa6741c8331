"""Tables with a row per shape."""

import random

import pytest
from openpyxl import Workbook, load_workbook

import bauer


def welded_table(letters, seed):
    """A, I, S and Z of I-sections by their closed forms, in cm, to three figures."""
    rng, book = random.Random(seed), Workbook()
    book.active.append(["Name", "h", "b", "tw", "tf", "A", "I", *letters])
    for n in range(12):
        h, b, tw, tf = (rng.randint(*r) for r in ((200, 900), (100, 400), (6, 16), (10, 40)))
        web = h - 2 * tf
        inertia = (b * h**3 - (b - tw) * web**3) / 12
        plastic = b * tf * (h - tf) + tw * web**2 / 4
        values = ((2 * b * tf + web * tw) / 1e2, inertia / 1e4, inertia / h / 500, plastic / 1e3)
        book.active.append([f"G{n}", h, b, tw, tf, *(float(f"{v:.3g}") for v in values)])
    return book


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("letters", ["SZ", "ZS"])
def test_columns_are_told_by_their_values(tmp_path, letters, seed):
    book = welded_table(letters, seed)
    book.save(tmp_path / "a.xlsx")
    report = bauer.verify(tmp_path / "a.xlsx")
    assert (report.verdict, len(report.checked)) == ("agrees", 48)
    assert {c.cell[0] for c in report.checked if c.quantity == "plastic_modulus"} == {"I"}
    book.active["I5"] = book.active["H5"].value
    book.save(tmp_path / "b.xlsx")
    assert [f.cell for f in bauer.verify(tmp_path / "b.xlsx").findings] == ["I5"]


def test_the_published_ipe_table_agrees(shared):
    report = bauer.verify(shared / "real" / "ipe_table.xlsx")
    assert report.verdict == "agrees"
    assert sum(check.cell.startswith("W") for check in report.checked) == 68


@pytest.mark.parametrize(("cell", "swapped"), [("W14", "4,460"), ("R14", "4,970"), ("X15", "708")])
def test_swapped_digits_are_named(shared, tmp_path, cell, swapped):
    book = load_workbook(shared / "real" / "ipe_table.xlsx")
    assert sorted(book.active[cell].value) == sorted(swapped)
    book.active[cell] = swapped
    book.save(tmp_path / "a.xlsx")
    assert [f.cell for f in bauer.verify(tmp_path / "a.xlsx").findings] == [cell]


@pytest.mark.parametrize(
    ("headers", "wrong"),
    [
        ({"H1": "Wel,y", "I1": "Wpl,y", "B1": "h (mm)", "G1": "I (cm4)"}, []),
        ({"H1": "Wpl,y", "I1": "Wel,y"}, ["H1", "I1"]),
        ({"B1": "h (mm)", "G1": "I (mm4)"}, ["G1"]),
        ({"B1": "h (mm)", "G1": "I (10^4 mm4)"}, []),
    ],
)
def test_headers_that_contradict_their_columns(tmp_path, headers, wrong):
    book = welded_table("SZ", 0)
    for cell, header in headers.items():
        book.active[cell] = header
    book.save(tmp_path / "a.xlsx")
    assert [f.cell for f in bauer.verify(tmp_path / "a.xlsx").findings] == wrong


def test_one_modulus_under_both_letters(tmp_path):
    book = welded_table("SZ", 0)
    for elastic, plastic in book.active["H2:I13"]:
        elastic.value = plastic.value
    book.save(tmp_path / "a.xlsx")
    [finding] = bauer.verify(tmp_path / "a.xlsx").findings
    assert "so does column H" in finding.message


def test_angles_may_list_either_leg_first(tmp_path):
    book = Workbook()
    book.active.append(["h", "b", "t", "Ix"])
    for short, long, t in ((50, 80, 6), (60, 100, 8), (75, 150, 10), (100, 200, 12)):
        area, first = t * (long + short - t), (t * long**2 + (short - t) * t**2) / 2
        book.active.append(
            [short, long, t, (t * long**3 + (short - t) * t**3) / 3 - first**2 / area]
        )
    book.save(tmp_path / "a.xlsx")
    assert bauer.verify(tmp_path / "a.xlsx").verdict == "agrees"
