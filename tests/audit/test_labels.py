"""Where a label is plain, a formula that gives something else is a fault. Values are by hand."""

import pytest
from openpyxl import Workbook

import bauer
from tests.audit.test_faults import faults
from tests.audit.test_neighbours import listed

H, B, TF, TW, HW = 600, 250, 18, 10, 564
IY = (2 * (B * TF**3 / 12 + B * TF * 291**2) + TW * HW**3 / 12) / 1e4  # cm⁴
IZ = (2 * TF * B**3 + HW * TW**3) / 12e4
WPL_Y, WPL_Z = (2 * B * TF * 291 + TW * 282**2) / 1e3, (2 * TF * 125**2 + HW * 5**2) / 1e3
WELDED_I = listed(
    *(("h (mm)", H), ("b (mm)", B), ("tf (mm)", TF), ("tw (mm)", TW), ("hw (mm)", "=B1-2*B3")),
    ("A (cm2)", "=(2*B2*B3+B5*B4)/100"),
    ("Iy (cm4)", "=(B2*B1^3-(B2-B4)*B5^3)/12/10^4"),
    ("Iz (cm4)", "=(2*B3*B2^3+B5*B4^3)/12/10^4"),
    ("Wel,y (cm3)", "=B7/(B1/20)"),
    ("Wel,z (cm3)", "=B8/(B2/20)"),
    ("Wpl,y (cm3)", "=(B2*B3*(B1-B3)+B4*B5^2/4)/1000"),
    ("Wpl,z (cm3)", "=(B3*B2^2/2+B5*B4^2/4)/1000"),
)
# A flange of 200 x 20 on a stem of 20 x 300: the centroid is 106 down, and the plastic axis 70.
I_TEE = 200 * 20**3 / 12 + 4000 * 96**2 + 20 * 300**3 / 12 + 6000 * 64**2
TEE = listed(
    *(("Flange b", 200), ("Flange t", 20), ("Stem t", 20), ("Stem h", 300)),
    ("Area", "=B1*B2+B3*B4"),
    ("Centroid from top", "=(B1*B2^2/2+B3*B4*(B2+B4/2))/B5"),
    ("Ix", "=B1*B2^3/12+B1*B2*(B6-B2/2)^2+B3*B4^3/12+B3*B4*(B2+B4/2-B6)^2"),
    ("Sx top", "=B7/B6"),
    ("Sx bottom", "=B7/(B2+B4-B6)"),
    ("PNA from top", "=IF(B1*B2>B5/2,B5/2/B1,B2+(B5/2-B1*B2)/B3)"),
)
HALF = "=(B2*B3*(B1-B3)/2+B4*B5^2/8)/(B6*50)"
AXIAL = {"A13": "NEd", "B13": 900, "A14": "fy", "B14": 345, "A15": "Web depth taking N"}
AXIAL |= {"B15": "=B13*1000/B14/B4", "A16": "Wpl,N", "B16": "=B11-B4*B15^2/4000"}
SWAPPED_S = {"A8": "Sx bottom", "A9": "Sx top"}
TYPED_I = {"A7": "Ix (cm4)", "B7": 12_000, "B8": "=B7*10^4/B6", "B9": "=B7*10^4/(B2+B4-B6)"}
LEAST_S = {"B9": I_TEE / 214}
BOTH_S = {"B8": I_TEE / 214, "B9": I_TEE / 106}


@pytest.mark.parametrize(
    ("sheet", "changes", "kind", "expected"),
    [
        (TEE, SWAPPED_S, "wrong-label", BOTH_S),
        (TEE, {**SWAPPED_S, "A6": "ybar", "A1": "Top b", "A3": "Bottom t"}, "wrong-label", BOTH_S),
        (TEE, {"A8": "Sxt (bottom flange)", "A9": "Sxc (top flange)"}, "wrong-label", BOTH_S),
        (TEE, {"A8": "Wu", "A9": "Wo"}, "wrong-label", BOTH_S),
        (TEE, {"A8": "Ztop", "B8": "=B7/(B2+B4)*2"}, "fibre-distance", {"B8": I_TEE / 106}),
        (TEE, {"A11": "Wel,min", "B11": "=MAX(B8:B9)"}, "fibre-distance", {"B11": I_TEE / 214}),
        (TEE, {"A8": "Zxc (top)", "A9": "Zxt (bottom)", "B9": "=B7/B6"}, "fibre-distance", LEAST_S),
        (TEE, TYPED_I, "typed-over-formula", {"B7": I_TEE / 1e4}),
        (TEE, {"A10": "PNA from bottom"}, "wrong-label", {"B10": 250}),
        (WELDED_I, {"A11": "Wpl,z", "A12": "Wpl,y"}, "wrong-label", {"B11": WPL_Z, "B12": WPL_Y}),
        (WELDED_I, {"B11": "=B7/(B1/20)"}, "other-modulus", {"B11": WPL_Y}),
        (WELDED_I, {"A9": "Wpl,y", "A11": "Wel,y"}, "other-modulus", {"B9": WPL_Y, "B11": IY / 30}),
        (WELDED_I, {"B10": "=B8/(B1/20)"}, "fibre-distance", {"B10": IZ / 12.5}),
        (WELDED_I, {"B11": "=B2*B3*(B1-B3)/1000"}, "skipped-row", {"B11": WPL_Y}),
        (WELDED_I, {"B5": "=B1-B3"}, "wrong-formula", {"B5": HW}),
        (WELDED_I, {"B5": HW, "B1": 650}, "typed-over-formula", {"B5": 650 - 2 * TF}),
    ],
)
def test_the_cell_and_its_right_value(verify, sheet, changes, kind, expected):
    found = faults(verify(sheet.changed(**changes)))
    assert {fault.cell: fault.expected for fault in found} == pytest.approx(expected)
    assert {(fault.severity, fault.kind) for fault in found} == {("wrong", kind)}


@pytest.mark.parametrize(
    ("sheet", "changes", "count"),
    [
        (WELDED_I, {}, 7),
        (WELDED_I, {"A7": "Ix", "A8": "Iy", "A9": "Zx", "A10": "Zy", "A11": "Sx", "A12": "Sy"}, 7),
        (WELDED_I, {"A13": "Zey", "B13": "=MIN(B12,1.5*B10)"}, 7),
        (WELDED_I, {"A13": "Class", "B13": 3, "A14": "βb", "B14": "=IF(B13<=2,1,B9/B11)"}, 7),
        (WELDED_I, {"A13": "CG of half section", "B13": HALF, "B11": "=B6*B13/10"}, 7),
        (WELDED_I, AXIAL, 7),
        (TEE, {}, 6),
        (TEE, {"A9": "Sxt, top flange in compression"}, 6),
        (TEE, {"A8": "Sxc", "A9": "Sxt"}, 6),  # in tension, not at the top
        (TEE, {"A8": "S, both ways", "A9": "S, upper bound"}, 6),
        (TEE, {"A10": "PNA, if above the bottom flange"}, 6),
        (TEE, {"A10": "PNA, bottom positive, from top"}, 6),
    ],
)
def test_labels_that_contradict_nothing(verify, sheet, changes, count):
    report = verify(sheet.changed(**changes))
    assert (report.verdict, len(report.checked)) == ("agrees", count)


def test_an_approximation_is_a_note_and_does_not_agree(verify):
    sheet = WELDED_I.changed(B7="=(B4*B5^3/12+2*B2*B3*(B1/2)^2)/10^4")
    report = verify(sheet)
    [note] = report.findings
    assert (note.cell, note.kind, note.expected) == ("B7", "unexplained", pytest.approx(IY))
    assert [check.cell for check in report.checked if not check.agrees] == ["B7"]


def test_a_modulus_from_i_is_elastic_and_the_one_that_governs(verify):
    sheet = TEE.changed(A8="Sx", B8="=B7/((B2+B4)/2.5)", A9=None, B9=None)
    [fault] = faults(verify(sheet))
    assert (fault.cell, fault.expected, fault.unsafe) == ("B8", pytest.approx(I_TEE / 214), True)


def test_the_unit_of_an_input_is_no_part_of_the_label_beside_it(verify):
    beside = {"A11": "VEd", "B11": 1050, "C11": "kN", "E11": "Wpl,y"}
    sheet = WELDED_I.changed(**beside, F11="=(B2*B3*(B1-B3)+B4*B5^2/6)/1000")
    [fault] = faults(verify(sheet))
    assert (fault.cell, fault.expected) == ("F11", pytest.approx(WPL_Y))


@pytest.mark.parametrize(
    ("changes", "end"),
    [
        ({}, "(7 results checked)"),
        ({"B11": "=B2*B3*B1/777+B4^3"}, "(1 note, 7 results checked, of which 1 DIFFERS)"),
        ({"B11": "=B2*B3*B1/250+B4^3"}, "(6 results checked, and others NOT checked)"),
    ],
)
def test_the_first_line_owns_up_to_results_left(cli, tmp_path, changes, end):
    first, *_ = cli("verify", WELDED_I.changed(**changes).save(tmp_path / "a.xlsx")).stdout.split(
        "\n"
    )
    assert first.endswith(f"agrees {end}")


def test_the_lesser_elastic_modulus_may_change_sides_in_a_probe(tmp_path):
    """Z holds only for an axis in the web. The sizes that show it move the centroid far."""
    rows = [("Part", "b", "h", "A", "y", "I")]
    levels = ("=C2/2", "=C2+C3/2", "=C2+C3+C4/2")
    for r, (b, h), y in zip((2, 3, 4), ((350, 20), (14, 900), (450, 35)), levels, strict=True):
        rows.append(("plate", b, h, f"=B{r}*C{r}", y, f"=B{r}*C{r}^3/12+D{r}*(E{r}-B7)^2"))
    rows += [
        *(("Depth", "=SUM(C2:C4)"), ("Area", "=SUM(D2:D4)")),
        *(("Centroid", "=SUMPRODUCT(D2:D4,E2:E4)/B6"), ("Ix", "=SUM(F2:F4)")),
        ("Sx min", "=B8/MAX(B7,B5-B7)"),
        ("PNA", "=IF(D2>=B6/2,B6/2/B2,IF(D2+D3>=B6/2,C2+(B6/2-D2)/B3,B5-B6/2/B4))"),
        ("Zx plastic", "=D2*(B10-E2)+B3*((B10-C2)^2+(C2+C3-B10)^2)/2+D4*(E4-B10)"),
    ]
    book = Workbook()
    for row in rows:
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    [finding] = faults(bauer.verify(tmp_path / "a.xlsx"))
    assert (finding.cell, finding.severity, finding.result) == ("B11", "latent", "B11")
