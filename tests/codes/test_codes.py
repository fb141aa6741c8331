"""Classes and resistances. Each expected value is the clause worked by hand."""

import json
import math
import random
from pathlib import Path

import pandas as pd
import pytest
from openpyxl import load_workbook

import bauer
from bauer import shapes
from bauer.workbook.formulas import FAILED
from tests import programs
from tests.workbook.test_design import recalculated

CODES = ("aisc360", "csa-s16", "en1993", "is800")


def test_an_angle_is_capped_and_its_leg_buckles():
    sagging, hogging = (
        bauer.moment("L4X4X1/4", fy=36, code="aisc360", hogging=h) for h in (False, True)
    )
    assert hogging.design_resistance / 12 == pytest.approx(0.9 * 1.5 * 36 * 1.03 / 12, rel=0.02)
    buckled = 0.9 * 36 * 1.03 * (2.43 - 1.72 * 16 * math.sqrt(36 / 29_000))  # F10-6
    assert sagging.design_resistance == pytest.approx(buckled, rel=0.02)
    assert sagging.design_resistance / 12 < 4.14


def test_hea_300_is_class_3(cli):
    data = json.loads(cli("moment", "HEA300", "--fy", 355, "--code", "en1993", "--json").stdout)
    assert (data["section_class"], data["design_resistance"]) == ("3", pytest.approx(447e6, 1e-3))
    assert any("c/t = 8.48" in note and "8.14" in note for note in data["notes"])


def test_a_singly_symmetric_girder_by_f4():
    b1, t1, h, tw, b2, t2, fy, e = 14, 0.625, 36, 0.375, 16, 1.0, 50, 29_000
    section = bauer.stack([(b1, t1), (tw, h), (b2, t2)], units="in")
    own, root = bauer.analyse(section), math.sqrt(e / fy)
    mp, myc = fy * own.plastic_modulus, fy * own.elastic_modulus_top
    hc, hp = 2 * (own.centroid - t1), 2 * (own.plastic_axis - t1)
    web = hc / hp * root / (0.54 * mp / myc - 0.09) ** 2
    capacity = mp - (mp - myc) * (hc / tw - web) / (5.7 * root - web)
    slender = 0.95 * math.sqrt(4 / math.sqrt(h / tw) * e / (0.7 * fy))
    right = capacity - (capacity - 0.7 * myc) * (b1 / 2 / t1 - 0.38 * root) / (
        slender - 0.38 * root
    )
    result = bauer.moment(section, fy=fy, code="aisc360", omega=1.67)
    assert (result.section_class, result.design_resistance) == (
        "noncompact",
        pytest.approx(right / 1.67),
    )


@pytest.mark.parametrize(
    ("text", "fy", "code", "axis", "expected"),
    [
        ("300x20 10x720 300x20", 235, "en1993", "x", "1"),  # c/t = 72
        ("300x20 10x830 300x20", 235, "en1993", "x", "2"),
        ("300x20 10x1240 300x20", 235, "en1993", "x", "3"),
        ("300x20 10x1241 300x20", 235, "en1993", "x", "4"),
        ("200x20 10x600 350x20", 235, "en1993", "x", "3"),  # α = 0.75: 456/8.75 is under 60
        ("BOX 500x400x10x10", 235, "en1993", "x", "2"),  # c/t = 38
        ("SHS 200x5 cold", 355, "en1993", "x", "4"),  # 37 against 34.2
        ("CHS 323.9x6.3", 355, "en1993", "y", "3"),  # 51.4 against 46.3 and 59.6
        ("HEA 300", 355, "en1993", "y", "3"),
        ("280x8 HEB 300", 355, "en1993", "x", "4"),  # the plate: 35 against 34.2
        ("W310x39", 350, "csa-s16", "x", "2"),  # 8.5 against 7.75 and 9.09
        ("W150x22", 350, "csa-s16", "x", "4"),  # 11.5 against 10.7
        ("C250x30", 300, "csa-s16", "x", "3"),
        ("ISMB 400 @ 61.6", 250, "is800", "x", "plastic"),
        ("300x12 10x600 300x12", 250, "is800", "x", "semi-compact"),  # 12.1 against 9.4 and 13.6
        ("WT5X6", 50, "aisc360", "x", "noncompact"),
        ("HSS20.000X0.250", 46, "aisc360", "x", "noncompact"),
    ],
)
def test_classes(text, fy, code, axis, expected):
    result = bauer.moment(text, axis, fy=fy, code=code)
    assert result.section_class == expected
    assert (result.design_resistance is None) == (expected in ("4", "slender"))


def test_factors_and_caps():
    own = bauer.analyse("ISMB 400 @ 61.6", "y", fy=250)
    capped = bauer.moment("ISMB 400 @ 61.6", "y", fy=250, code="is800").design_resistance
    assert capped == pytest.approx(1.2 * own.yield_moment / 1.1)
    girder = bauer.moment("300x20 10x600 300x20", fy=300, code="csa-s16")
    assert girder.design_resistance == pytest.approx(0.9 * 300 * (6000 * 620 + 10 * 600**2 / 4))
    stem = bauer.moment("WT9X25", fy=50, code="aisc360", hogging=True)
    buckled = 1.43 - 0.515 * 9 / 0.355 * math.sqrt(50 / 29_000)  # F9-18
    assert stem.design_resistance == pytest.approx(0.9 * buckled * stem.yield_moment, rel=1e-3)


def test_a_beam_forms_a_mechanism_only_in_the_best_class():
    given = {"fy": 355, "span": 6000, "supports": "fixed", "code": "en1993"}
    stocky, thin = (bauer.beam(name, **given) for name in ("IPE 300", "HEA 300"))
    assert stocky.design_load == pytest.approx(16 * stocky.plastic_moment / 6000**2)
    assert thin.design_load == pytest.approx(12 * thin.yield_moment / 6000**2)


LOADS = {"span": "8m", "service_load": 40, "factored_load": 150, "deflection_limit": "L/200"}


def test_cover_plates_are_those_that_the_code_allows():
    given = LOADS | {"fy": 355, "stock_widths": [280], "stock_thicknesses": [8, 9, 10]}
    assert bauer.cover_plate("HEB 360", **given, gamma_m0=1).plate_thickness == 8
    assert bauer.cover_plate("HEB 360", **given, code="en1993").plate_thickness == 10  # 38ε = 30.9
    thin = bauer.cover_plate("HEB 360", **LOADS, fy=355, code="en1993", plate=(280, 8))
    assert "class" in thin.failures


def test_a_warning_wherever_fy_is_known(cli):
    slender = "400x8 4x1500 400x8"
    for command in ("calc", "moment", "beam --span 20"):
        printed = " ".join(cli(*command.split(), *slender.split(), "--fy", 355).stdout.split())
        assert "the web has c/t = 375.00, and EN 1993-1-1:2005 allows 67.53" in printed
    assert not any("slender" in note for note in bauer.analyse("IPE 300", fy=355).notes)
    assert not any("slender" in note for note in bauer.analyse(slender).notes)
    wedge = shapes.polygon([(0, 0), (70, 0), (20, 90)])
    assert "cannot tell how 'polygon' is held" in bauer.analyse(wedge, fy=355).notes[0]
    with pytest.raises(bauer.SectionError, match="cannot classify"):
        bauer.moment(wedge, fy=355, code="en1993")


def test_the_front_page_names_every_slender_plate_and_the_working_does_not_print(tmp_path):
    bauer.write_workbook("350x20 14x1100 550x45", tmp_path / "a.xlsx", fy="S355")
    book = load_workbook(tmp_path / "a.xlsx", data_only=True)
    texts = [str(cell.value) for cell in book["Calc"]["A"]]
    [warning] = (text for text in texts if text.startswith("Too slender"))
    assert "the top flange has c/t = 8.4," in warning
    assert "the web has c/t = 78.57," in warning
    assert {"top flange", "web", "bottom flange"} <= set(texts)
    assert not any(sheet.print_area for sheet in book if sheet.sheet_state == "hidden")


@pytest.mark.parametrize("axis", "xy")
@pytest.mark.parametrize("units", ["mm", "in"])
def test_stacks_are_warned_of_alike_one_by_one_and_as_arrays(axis, units):
    rng, fy = random.Random(1), {"mm": 355, "in": 50}[units]
    stacks = [
        [(rng.randint(100, 500), rng.randint(6, 30)), (rng.randint(5, 16), rng.randint(200, 1500))]
        + [(rng.randint(100, 500), rng.randint(6, 30)) for _ in range(n % 3)]
        for n in range(45)
    ]
    rows = [
        {f"{k}{n}": v for n, pair in enumerate(s, 1) for k, v in zip("bh", pair, strict=True)}
        for s in stacks
    ]
    with pytest.warns(bauer.BauerWarning, match="too slender"):
        found = bauer.analyse_many(pd.DataFrame(rows), axis, fy=fy, units=units)["notes"]
    for notes, sizes in zip(found, stacks, strict=True):
        own = bauer.analyse(bauer.stack(sizes, units=units), axis, fy=fy).notes
        assert notes == " ".join(note for note in own if "slender" in note)


def test_a_schedule_by_a_code(cli):
    Path("in.csv").write_text(
        "Section,Grade\nHEA 300,S355\nIPE 300,S235\nZED 200x70x20x2,S355", encoding="utf-8"
    )
    assert cli("batch", "in.csv", "--code", "en1993", "-o", "a.json").exit_code == 1
    rows = json.loads(Path("a.json").read_text(encoding="utf-8"))
    assert [row["section_class"] for row in rows] == ["3", "1", ""]
    assert rows[1]["design_resistance"] == pytest.approx(628_356 * 235, rel=1e-5)


EDITS = [
    ("IPE 300", {"Section!C8": "HEA 300", "Calc!C4": 355}, "HEA 300"),
    (
        "300x20 10x600 300x20",
        {"Calc!D9": 14, "Calc!D10": 800, "Calc!C4": 355},
        "300x14 10x800 300x20",
    ),
    ("BOX 600x400x12x20", {"Plates!D9": 12, "Plates!D12": 12, "Calc!C4": 355}, "BOX 584x400x12x12"),
    ("200x20 IPE400", {"Section!D21": 12, "Calc!C4": 355}, "200x12 IPE400"),
]


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize(("before", "edits", "after"), EDITS)
@pytest.mark.sweep
def test_the_sheet_follows_size_shape_and_fy(tmp_path, code, before, edits, after):
    _, value = recalculated(tmp_path, bauer.moment(before, fy=235, code=code), "Moments", edits)
    right = bauer.moment(after, fy=355, code=code)
    assert value(f"Class, by {right._code.title}") == right.section_class
    moment = right.design_resistance
    expected = pytest.approx(moment / 1e6, rel=2e-4) if moment else "none"
    assert value("Design resistance") == expected


def test_the_front_page_warns_after_an_edit_and_a_class_needs_its_layout(tmp_path):
    design = bauer.moment("300x20 10x600 300x20", fy=355, code="en1993")
    recalculated(tmp_path, design, "Moments", {"Calc!D10": 900})
    said = [str(value) for value in programs.iron_calc(tmp_path / "b.xlsx").values()]
    assert any(text.startswith("Too slender for Mp: the web has c/t = 90,") for text in said)
    assert not any(
        "Too slender" in str(value) for value in programs.stored(tmp_path / "a.xlsx").values()
    )
    (tmp_path / "a.xlsx").unlink()
    status, _ = recalculated(tmp_path, design, "Moments", {"Calc!C12": 250, "Calc!D12": 6})
    assert status.startswith(FAILED + "the plates no longer lie")


@pytest.mark.parametrize("code", CODES)
@pytest.mark.sweep
def test_every_kind_of_section_is_written_with_its_class(tmp_path, code):
    designs = [
        *(
            bauer.moment(text, axis, fy=345, code=code)
            for text, axis in (
                ("UPN 200", "y"),
                ("L100x100x10", "x"),
                ("WT230x37", "x"),
                ("CHS 168.3x5", "x"),
                ("100x200", "x"),
                ("2L100x100x10 gap 10", "x"),
                ("IPE 600 + UPN 300", "x"),
            )
        ),
        bauer.moment("400x50 12x900 400x50", fy="S355", code=code),
        bauer.beam("300x14 10x600 300x20", fy=355, span="9m", supports="propped", code=code),
        bauer.cover_plate("HEB 360", **LOADS, fy=355, code=code),
    ]
    for design in designs:  # each is refused unless its formulas give the engine's numbers
        bauer.write_workbook(design, tmp_path / "a.xlsx", overwrite=True)
        texts = (
            str(v)
            for sheet in load_workbook(tmp_path / "a.xlsx", data_only=True)
            for row in sheet.values
            for v in row
        )
        assert design.section_class in texts
    assert bauer.verify(tmp_path / "a.xlsx").verdict == "agrees"


@pytest.mark.parametrize(("web", "is_thin"), [("8x700", True), ("12x700", False)])
def test_is_800_names_a_web_that_may_buckle_in_shear(web, is_thin):
    notes = bauer.moment(f"300x20 {web} 300x20", fy=250, code="is800").notes
    assert any("67ε" in note for note in notes) == is_thin


@pytest.mark.parametrize(
    ("text", "axis", "code", "is_unconfirmed"),
    [
        *(("HEA 300", "x", code, False) for code in CODES),
        ("HEA 300", "y", "en1993", True),
        ("HEA 300", "y", "csa-s16", True),
        ("BOX 600x400x12x20", "x", "csa-s16", True),
        ("RHS 200x100x8", "x", "csa-s16", False),
    ],
)
def test_a_limit_with_one_source_says_so(text, axis, code, is_unconfirmed):
    notes = bauer.moment(text, axis, fy=355, code=code).notes
    assert any("not confirmed" in note for note in notes) == is_unconfirmed


def test_f7_serves_a_box_only_if_its_axis_is_at_mid_depth():
    box = shapes.welded_box(h=22, b=12, tf=1, tw=0.5, units="in")
    even = bauer.moment(box, fy=50, code="aisc360")
    assert even.design_resistance == pytest.approx(0.9 * 50 * (12 * 21 + 20**2 / 4))
    uneven = bauer.moment("HSS20X12X5/8 10x1", fy=50, code="aisc360")
    assert (uneven.section_class, uneven.design_resistance) == ("compact", None)
