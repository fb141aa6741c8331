"""Workbooks of rolled shapes and placed plates."""

import random
import subprocess

import formulas
import pytest
from openpyxl import load_workbook

import bauer
from bauer import shapes
from bauer.catalogue.entries import entries
from bauer.engine.yielding import Layer
from bauer.terms import term
from bauer.workbook.formulas import FAILED, PASSED
from bauer.workbook.items import rows_of, shape_item
from bauer.workbook.shape_lists import ShapeList
from tests import programs
from tests.conftest import ROOT

BOX = bauer.read_section(ROOT / "templates" / "placed_plates.csv")


def plated(beam, b, h):
    plate = shapes.plate(b, h, units=beam.units).named("cover")
    return plate.below(plate.on_top_of(beam))


def written(folder, section, **options):
    bauer.write_workbook(section, folder / "a.xlsx", **options)
    return folder / "a.xlsx"


def edited(path, sheet, **cells):
    book = load_workbook(path)
    for name in (name for name in book.sheetnames if name.startswith("Drawing")):
        del book[name]
    for cell, value in cells.items():
        book[sheet][cell] = value
    book.save(path.with_stem("edited"))
    return path.with_stem("edited")


def in_gnumeric(path):
    subprocess.run(
        ["ssconvert", "--recalc", path, path.with_stem("after")], check=True, capture_output=True
    )
    return programs.stored(path.with_stem("after"))


@pytest.fixture(params=["LibreOffice", "Gnumeric", "formulas", "IronCalc"])
def recalculate(request):
    if request.param == "Gnumeric":
        request.getfixturevalue("gnumeric")
    if request.param == "LibreOffice":
        return request.getfixturevalue("libreoffice")
    others = {"Gnumeric": in_gnumeric, "IronCalc": programs.iron_calc}
    return others.get(request.param, programs.formulas_package)


def assert_close(values, section, axis="x", z=1e-4, i=5e-4):
    right = bauer.analyse(section, axis)
    assert values["A3"] == PASSED
    assert values["L5"] == pytest.approx(right.plastic_modulus, rel=z)
    assert values["O5"] == pytest.approx(right.second_moment, rel=i)


@pytest.mark.parametrize("seed", range(24))
@pytest.mark.sweep
def test_rolled_shapes_with_cover_plates(tmp_path, seed):
    rng, kinds = random.Random(seed), sorted({(e.row["shape"], e.table.file) for e in entries()})
    beam = rng.choice(
        [e for e in entries() if (e.row["shape"], e.table.file) == kinds[seed % len(kinds)]]
    ).section()
    depth, axis = bauer.analyse(beam).depth, "xy"[seed // 12]
    section = plated(beam, round(depth * rng.uniform(0.3, 0.9), 1), round(depth / 20, 2))
    values = programs.stored(path := written(tmp_path, section, axis=axis))
    assert_close(values, section, axis)
    assert values.get("B69") != 61  # the number of a 61st row
    again = bauer.read_section(path)
    assert again.only_axis or again.read_as == section.read_as
    assert not again.only_axis or "angle" in section.parts[0].kind  # on whose toe a plate may rest
    if seed % 4 == 0:
        assert bauer.verify(path).verdict == "agrees"


@pytest.mark.sweep
def test_another_shape_and_another_cover_plate(tmp_path, recalculate):
    path = written(tmp_path, plated(bauer.lookup("ISHB 450 @ 92.5"), 200, 14))
    values = recalculate(edited(path, "Section", C8="ISWB 250 @ 40.9", C21=300, D21=32))
    beam = bauer.lookup("ISWB 250")
    assert_close(values, shapes.plate(300, 32).on_top_of(shapes.plate(200, 14).below(beam)))
    assert any("ISWB 250 @ 40.9, cover 300×32, cover 200×14" in str(v) for v in values.values())


@pytest.mark.parametrize(
    "name",
    [
        "IPE 400",
        "W21X62",
        "ISMB 250",
        "UPN 200",
        "C10X20",
        "WT5X6",
        "L4X4X1/4",
        "HSS6X4X1/4",
        "Pipe4STD",
    ],
)
@pytest.mark.sweep
def test_every_listed_shape_keeps_z_wherever_the_axis_falls(name):
    """The strips' own arithmetic, which the other tests hold against the sheet."""
    [part] = bauer.lookup(name).parts
    units = bauer.lookup(name).units
    for sizes in ShapeList.of(part, units).sizes.values():
        shape = getattr(shapes, part.kind)(**sizes)
        cells = {key: term(size) for key, size in sizes.items()}
        item = shape_item(
            shape.parts[0], cells, (term(0), term(0)), lambda _, step: term(step.value)
        )
        for axis in "xy":
            depth = bauer.analyse(shape, axis).depth
            ours, true = (Layer(1, rows, 0) for rows in (rows_of([item], axis), shape.rows(axis)))
            for level in (depth * n / 23 for n in range(24)):
                assert modulus_about(ours, level) == pytest.approx(
                    modulus_about(true, level), rel=2e-4
                )


def modulus_about(layer, level):
    (above, first_above, _), (area, first, _) = layer.above(level), layer.above(1e9)
    return 2 * (level * above - first_above) + first - level * area


def test_sizes_typed_over_lose_the_name(tmp_path, libreoffice):
    path = edited(written(tmp_path, bauer.lookup("IPE 400")), "Section", C9=420, C12=12)
    values = libreoffice(path)
    assert_close(values, shapes.i_section(h=420, b=180, tf=13.5, tw=12, r=21))
    assert not any("IPE 400" in str(value) for cell, value in values.items() if "!" not in cell)
    assert libreoffice(edited(path, "Section", C8="IPE 401"))["A3"].startswith(FAILED)


def test_a_fixed_shape_cannot_be_renamed(tmp_path, libreoffice):
    path = written(tmp_path, bauer.lookup("IPE 400").cut(shapes.round_bar(5)))
    [(sheet, cell)] = load_workbook(path).defined_names["shape"].destinations
    assert libreoffice(edited(path, sheet, **{cell: "IPE 500"}))["A3"].startswith(FAILED)


def test_a_thickened_plate_stays_against_its_beam(tmp_path, libreoffice):
    beam = shapes.plate(8, 200).beside(bauer.lookup("IPE 300"))
    path = written(tmp_path, shapes.plate(120, 10).on_top_of(shapes.plate(200, 14).on_top_of(beam)))
    section = shapes.plate(120, 10).on_top_of(shapes.plate(200, 30).on_top_of(beam))
    assert_close(libreoffice(edited(path, "Section", D22=30)), section)


def capped(web):
    girder = shapes.plate(10, web).on_top_of(shapes.plate(250, 21))
    return bauer.lookup("UPN 300").rotated(-90).on_top_of(shapes.plate(220, 20).on_top_of(girder))


def drilled(t):
    return (
        shapes.plate(200, t).cut(shapes.plate(22, t).moved(45)).on_top_of(bauer.lookup("IPE 300"))
    )


def bolted(t):
    section = shapes.plate(200, t).on_top_of(bauer.lookup("IPE 300"))
    return section.cut(shapes.plate(22, t + 10.7).moved(45), align="top")


def crane(name):
    return bauer.lookup("UPN 300").rotated(-90).on_top_of(bauer.lookup(name))


def paired(t):
    bar = bauer.lookup("UPN 200")
    return bar.beside(shapes.plate(t, 200).beside(bar.mirrored()))


def flush(b):
    return shapes.plate(b, 14).on_top_of(bauer.lookup("IPE 300"), align="left")


@pytest.mark.parametrize(
    ("build", "axis", "cell", "before", "after"),
    [
        (capped, "x", "D22", 600, 700),
        (drilled, "x", "D21", 10, 20),
        (bolted, "y", "D21", 10, 20),
        (flush, "y", "C21", 200, 260),
        (crane, "x", "C8", "IPE 600", "IPE 450"),
        (paired, "y", "C33", 12, 8),
    ],
)
@pytest.mark.sweep
def test_parts_follow_an_edit(tmp_path, libreoffice, build, axis, cell, before, after):
    path = edited(written(tmp_path, build(before), axis=axis), "Section", **{cell: after})
    assert_close(libreoffice(path), build(after), axis)


@pytest.mark.parametrize("axis", "xy")
@pytest.mark.sweep
def test_editing_placed_plates(tmp_path, recalculate, axis):
    """One web is moved, and a plate is added in a spare row."""
    web, extra = shapes.plate(12, 800), shapes.plate(90.5, 10.1).moved(60.3, 400.7)
    path = edited(
        written(tmp_path, BOX, axis=axis),
        "Plates",
        E10=-150.1,
        C16=90.5,
        D16=10.1,
        E16=60.3,
        F16=400.7,
        C21="yes",
    )
    section = bauer.combine(BOX.cut(web.moved(-200, 425)), web.moved(-150.1, 425), extra)
    assert_close(recalculate(path), section, axis, z=1e-9, i=1e-9)
    again = bauer.read_section(path)
    for about in "xy":
        assert bauer.analyse(again, about).plastic_modulus == pytest.approx(
            bauer.analyse(section, about).plastic_modulus
        )


@pytest.mark.parametrize(
    "cells",
    [
        {"D9": 30},
        {"E14": 220},
        {"F10": None},
        {"C10": "12 mm"},
        {"C10": -12},
        {"B10": "maybe"},
        {"E14": 90},
        {"D10": 700, "D11": 700},
        {"C10": 46_150},
    ],
)
@pytest.mark.sweep
def test_unsound_plates_leave_no_number(tmp_path, libreoffice, cells):
    values = libreoffice(edited(written(tmp_path, BOX), "Plates", **cells))
    assert values["A3"].startswith(FAILED)
    assert not isinstance(values.get("L5"), float | int)


def test_rows_that_stand_for_a_shape_hold_for_one_axis(tmp_path):
    again = bauer.read_section(written(tmp_path, shapes.round_bar(200)))
    assert "close, not exact" in bauer.analyse(again).notes[0]
    with pytest.raises(bauer.SectionError, match="rows cut for bending about x"):
        bauer.analyse(again, "y")


@pytest.mark.parametrize(
    "section",
    [
        shapes.plate(100, 200).cut(shapes.round_bar(60).moved(0, 30)),
        shapes.plate(100, 130).cut(shapes.round_bar(100).moved(0, 9)),
        shapes.polygon([(0, 0), (70, 0), (20, 90)]),
        shapes.plate(99, 99).cut(shapes.plate(99, 9), align="top"),
        bauer.lookup("ISLB 300").rotated(90),
    ],
)
@pytest.mark.parametrize("paper", [False, True])
@pytest.mark.filterwarnings("ignore::bauer.BauerWarning")
@pytest.mark.sweep
def test_other_sections(tmp_path, libreoffice, section, paper):
    assert_close(libreoffice(written(tmp_path, section, paper=paper)), section)


@pytest.mark.sweep
def test_the_tapered_template_gives_the_papers_other_example(tmp_path):
    book = load_workbook(ROOT / "templates" / "tapered_i_section.xlsx")
    for row, size in enumerate((125, 65, 8.5, 5, 98, 8, 4), 6):
        book.active[f"C{row}"] = size
    book.save(tmp_path / "t.xlsx")
    solved = formulas.ExcelModel().loads(str(tmp_path / "t.xlsx")).finish().calculate()
    area, about_y = (solved[f"'[t.xlsx]TAPERED I'!C{row}"].value[0, 0] for row in (31, 32))
    assert (area, about_y) == pytest.approx((1674.5107, 17_211.8315), abs=6e-5)
    assert bauer.verify(tmp_path / "t.xlsx").verdict == "agrees"
    book.active["C26"] = 300
    book.save(tmp_path / "t.xlsx")
    assert bauer.verify(tmp_path / "t.xlsx").verdict == "faults"
