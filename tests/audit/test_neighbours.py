"""Sections among other things: second axes, schedules, composite slabs, and what is no section."""

import pytest

import bauer
from tests.audit.test_faults import faults, german, named
from tests.layouts import Sheet


def listed(*rows):
    """A label in column A and its value in column B, from row 1."""
    cells = {f"A{r}": label for r, (label, _) in enumerate(rows, 1)}
    return Sheet(cells | {f"B{r}": value for r, (_, value) in enumerate(rows, 1)})


BOTH_AXES = listed(
    *(("D", 900), ("B", 350), ("T", 25), ("t", 12), ("Web depth", "=B1-2*B3")),
    ("Area (cm2)", "=(2*B2*B3+B5*B4)/100"),
    ("Ixx (cm4)", "=(B2*B1^3-(B2-B4)*B5^3)/12/10^4"),
    ("Iyy (cm4)", "=(2*B3*B2^3+B5*B4^3)/12/10^4"),
    ("Elastic modulus Zyy", "=B8/(B2/20)"),
    ("Plastic modulus Sxx", "=(B2*B3*(B1-B3)+B4*B5^2/4)/1000"),
    ("ryy", "=SQRT(B8/B6)"),
    ("J", "=(2*B2*B3^3+B5*B4^3)/3"),
)
CHANNEL = listed(
    *(("h", 300), ("b", 100), ("tw", 10), ("tf", 16)),
    ("Aire", "=2*B2*B4+(B1-2*B4)*B3"),
    ("Inertie Iy", "=B2*B1^3/12-(B2-B3)*(B1-2*B4)^3/12"),
    ("Centre de gravité", "=(B2^2*B4+(B1-2*B4)*B3^2/2)/B5"),
    ("Inertie Iz", "=2*B4*B2^3/3+(B1-2*B4)*B3^3/3-B5*B7^2"),
)
JOIST = listed(("b", 47), ("h", 195), ("Area", "=B1*B2"), ("I", "=B1*B2^3/12"), ("W", "=B1*B2^2/6"))
FILLETED = listed(
    *(("h", 400), ("b", 180), ("tw", 8.6), ("tf", 13.5), ("r", 21)),
    ("A", "=2*B2*B4+(B1-2*B4)*B3+(4-PI())*B5^2"),
    ("Wpl", "=B3*B1^2/4+(B2-B3)*(B1-B4)*B4+(4-PI())/2*B5^2*(B1-2*B4)+(3*PI()-10)/3*B5^3"),
)
CRACKED_CONCRETE = listed(
    *(("b", 300), ("h", 600), ("d", 540), ("As", 1470), ("n", 8), ("Ag", "=B1*B2")),
    ("Centroid", "=(B6*B2/2+(B5-1)*B4*B3)/(B6+(B5-1)*B4)"),
    ("I uncracked", "=B1*B2^3/12+B6*(B7-B2/2)^2+(B5-1)*B4*(B3-B7)^2"),
    ("S bottom", "=B8/(B2-B7)"),
)


def schedule():
    cells = {"A1": "d", "B1": "bf", "C1": "tf", "D1": "tw", "E1": "A", "F1": "Z", "G1": "kg/m"}
    for r in range(2, 7):
        row = (500 + 50 * r, 200 + 10 * r, 12 + 2 * r, 8, f"=2*B{r}*C{r}+(A{r}-2*C{r})*D{r}")
        row += (f"=B{r}*C{r}*(A{r}-C{r})+D{r}*(A{r}-2*C{r})^2/4", f"=E{r}*0.00785")
        cells |= {f"{column}{r}": value for column, value in zip("ABCDEFG", row, strict=True)}
    return Sheet(cells)


def composite():
    """The top plate is a slab, and B18 is for the top of the steel beneath it."""
    slab = {"A1": "n", "B1": 8, "E6": "=B6*C6/B1", "H6": "=B6*C6^3/12/B1", "B19": None, "B20": None}
    plastic = dict.fromkeys(f"{column}{r}" for column in "JK" for r in (4, 5, 6))
    return german(**slab, **plastic, B18="=B16/((C4+C5-B15)/10)")


def girder_table(rows, **more):
    """Count, b and h from the top down, with A in E, the level in F, and I in B8."""
    cells = {"A1": "Plate", "B1": "b", "C1": "h", "D1": "No.", "A6": "Area", "B6": "=SUM(E2:E4)"}
    cells |= {"A7": "Centroid", "B7": "=SUMPRODUCT(E2:E4,F2:F4)/B6", "A8": "Ixx"}
    for r, (b, h, count) in enumerate(rows, 2):
        row = (b, h, count, f"=B{r}*C{r}*D{r}", f"=SUM(C$2:C{r})-C{r}/2")
        row += (f"=E{r}*(C{r}^2/12+(F{r}-$B$7)^2)",)
        cells |= {f"{column}{r}": value for column, value in zip("BCDEFG", row, strict=True)}
    return Sheet(cells).changed(B8="=SUM(G2:G4)", **more)


def box_with_offsets():
    """Two webs on one line, each 280 from the middle."""
    cells = {"A7": "Area", "B7": "=SUM(E3:E5)", "A8": "Centroid", "B8": "=SUM(G3:G5)/B7"}
    cells |= {"A9": "Ixx", "B9": "=SUM(H3:I5)", "A10": "Iyy", "B10": "=SUM(K3:K5)"}
    for r, level, (count, b, h, x) in (
        (3, "=D5+D4+D3/2", (1, 900, 25, 0)),
        (4, "=D5+D4/2", (2, 14, 1100, 280)),
        (5, "=D5/2", (1, 650, 30, 0)),
    ):
        row = (count, b, h, f"=B{r}*C{r}*D{r}", level, f"=E{r}*F{r}", f"=B{r}*C{r}*D{r}^3/12")
        row += (f"=E{r}*(F{r}-$B$8)^2", x, f"=B{r}*D{r}*C{r}^3/12+E{r}*J{r}^2")
        cells |= {f"{column}{r}": value for column, value in zip("BCDEFGHIJK", row, strict=True)}
    return Sheet(cells)


def wind_loads():
    cells = {"A1": "Width", "B1": "Height", "C1": "Area", "D1": "z", "C6": "=SUM(C2:C5)"}
    for r in range(2, 6):
        row = (
            30 - 2 * r,
            3.5,
            f"=A{r}*B{r}",
            f"=SUM(B$2:B{r})-B{r}/2",
            0.7 + r / 20,
            f"=C{r}*E{r}",
        )
        cells |= {f"{column}{r}": value for column, value in zip("ABCDEF", row, strict=True)}
    return Sheet(cells)


@pytest.mark.parametrize(
    ("sheet", "checked"),
    [
        (BOTH_AXES, "B6 B7 B8 B9 B10 B11"),
        (CHANNEL, "B5 B6 B7 B8"),
        (JOIST, "B3 B4 B5"),
        (schedule(), "E2 F2 E3 F3 E4 F4 E5 F5 E6 F6"),
        (composite(), "B14 B15 B16 B17 B18"),
        (named(A25="Ix", B25="=B15/25.4^4", C25="in4"), "B12 B14 B15 B16 B17 B18 B22 B25"),
        (box_with_offsets(), "B7 B8 B9 B10"),
        (FILLETED, "B6 B7"),
        (CRACKED_CONCRETE, "B7 B8 B9"),
        (wind_loads(), ""),
        (german(C5=-900), ""),
    ],
)
def test_what_is_checked_and_what_is_left(verify, sheet, checked):
    report = verify(sheet)
    assert not faults(report)
    assert {check.cell for check in report.checked} == set(checked.split())


@pytest.mark.parametrize(
    ("sheet", "cell", "slip"),
    [
        (BOTH_AXES, "B8", "=(B3*B2^3+B5*B4^3)/12/10^4"),
        (JOIST, "B5", "=B1*B2^2/12"),
        (schedule(), "F4", "=B4*C3*(A4-C4)+D4*(A4-2*C4)^2/4"),
        (schedule(), "E4", "=2*B4*C4+A4*D4"),
    ],
)
def test_a_slip_among_them(verify, sheet, cell, slip):
    report = verify(sheet.changed(**{cell: slip}))
    assert [fault.cell for fault in faults(report)] == [cell]


def test_a_slight_slip_in_a_shape_that_has_no_plates(verify):
    sound = FILLETED.cells["B7"]
    [fault] = faults(verify(FILLETED.changed(B7=sound.replace("/3*B5^3", "/4*B5^3"))))
    assert (fault.cell, fault.severity, fault.repair) == ("B7", "latent", sound)


def test_a_size_with_its_unit_typed_in(verify):
    report = verify(german(B5="12 mm"))
    assert report.verdict == "unchecked"
    assert any(e.ranges == "B5" and '"12 mm"' in e.reason for e in report.not_checked)


def test_results_in_a_grid_under_the_sizes_are_no_plates(tmp_path):
    cells = {"B5": "b (mm)", "C5": "h (mm)"}
    for r, (b, h) in enumerate([(500, 35), (12, 900), (300, 20)], 6):
        row = (b, h, f"=B{r}*C{r}", f"=SUM(C$6:C{r})-C{r}/2", f"=D{r}*E{r}", f"=B{r}*C{r}^3/12")
        row += (f"=D{r}*(E{r}-$C$13)^2",)
        cells |= {f"{column}{r}": value for column, value in zip("BCDEFGH", row, strict=True)}
    cells |= {f"{column}9": f"=SUM({column}6:{column}8)" for column in "DFGH"}
    for place, label, formula in (
        ("A13", "Area (cm²)", "=D9/100"),
        ("B13", "Depth (mm)", "=SUM(C6:C8)"),
        ("C13", "NA above soffit (mm)", "=F9/D9"),
        ("B16", "Ixx (cm⁴)", "=(G9+H9)/10000"),
        ("C16", "Ztop (cm³)", "=B16*10000/A16/1000"),
        ("A16", "To top fibre (mm)", "=B13-C13"),
        ("A22", "Iyy (cm⁴)", "=SUMPRODUCT(C6:C8,B6:B8^3)/12/10000"),
        ("B22", "Zyy (cm³)", "=A22*10000/(MAX(B6:B8)/2)/1000"),
    ):
        cells |= {place: formula, f"{place[0]}{int(place[1:]) - 1}": label}
    Sheet(cells).save(tmp_path / "a.xlsx")
    assert bauer.verify(tmp_path / "a.xlsx").verdict == "agrees"


def test_the_top_of_the_steel_under_a_slab(verify):
    slab = {"D2": "=1/B12", "A12": "n", "B12": 8, "E2": "=B2*C2/B12"}
    moduli = {"A9": "S bottom", "B9": "=B8/(SUM(C2:C4)-B7)", "A10": "y top of steel"}
    moduli |= {"B10": "=SUM(C3:C4)-(SUM(C2:C4)-B7)", "A11": "S top of steel", "B11": "=B8/B10"}
    sheet = girder_table([(96, 8, 1), (0.5, 48, 1), (20, 1.5, 1)], **slab, **moduli)
    report = verify(sheet)
    assert (report.verdict, [c.cell for c in report.checked]) == (
        "agrees",
        ["B6", "B7", "B8", "B9", "B10", "B11"],
    )
