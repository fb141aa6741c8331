"""Each kind of fault, with expected values from exact arithmetic or the paper."""

import random

import pytest
from openpyxl import load_workbook

import bauer
from tests import layouts
from tests.sections import PAPER, exact
from tests.workbook.test_excel_rules import CALC, edited

GIRDER = [(400, 25), (12, 900), (500, 30)]


def paper(**cells):
    return layouts.paper(None, PAPER, 0, 0).changed(**cells)


def named(**cells):
    return layouts.named_girder(None, GIRDER).changed(**cells)


def german(**cells):
    return layouts.german_table(random.Random(0), GIRDER).changed(**cells)


def in_column(sheet, column, old, new):
    cells = {
        c: v.replace(old, new) for c, v in sheet.cells.items() if c[0] == column and old in str(v)
    }
    return sheet.changed(**cells)


ARMS_FROM_CENTROID = {c: named().cells[c].replace("B18", "B14") for c in ("B19", "B20", "B21")}


def faults(report):
    return [finding for finding in report.findings if finding.severity != "note"]


@pytest.mark.parametrize(
    ("sheet", "cell", "kind", "repair"),
    [
        (paper(F10=650), "F10", "typed-over-formula", "=C10*D10"),
        (paper(F10=None), "F10", "missing-formula", "=C10*D10"),
        (paper(L5="=SUM(L9:L10)"), "L5", "short-range", "=SUM(L9:L11)"),
        (paper(L5=90000), "L5", "typed-over-formula", "=SUM(L9:L11)"),
        (
            paper(I10="=(F5-H10)/C10", I11="=(F6-H11)/C11"),
            "I10",
            "slipped-anchor",
            "=($F$4-H10)/C10",
        ),
        (paper(E11="=D9/2+E9+D11/2"), "E11", "skipped-row", "=D10/2+E10+D11/2"),
        (paper(F10="=C10*#REF!"), "F10", "error-value", "=C10*D10"),
        (paper(C10=0), "I10", "error-value", None),
        (paper(J5=30), "J5", "typed-axis", "=SUM(J9:J11)"),
        (in_column(paper(), "L", "ABS(", "("), "L11", "signed-arms", ...),
        (german(C5="900"), "C5", "text-number", None),
        (named(**ARMS_FROM_CENTROID), "B19", "elastic-axis-arms", named().cells["B19"]),
        (in_column(german(), "H", "^3", "^4"), "H4", "wrong-power", "=B4*C4^3/12"),
        (german(B20="=SUM(K4:K6)/100"), "B20", "unit-factor", None),
        (german(B16="=(SUM(H4:H6)+SUM(I4:I6))/10^3"), "B16", "unit-factor", None),
        (german(B13="=SUM(C4:C5)"), "B13", "short-range", "=SUM(C4:C6)"),
        (named(B17="=B15/(B13-B14-B7)"), "B17", "fibre-distance", "=B15/(B13-B14)"),
        (named(B17="=B15/B14"), "B17", "fibre-distance", None),
        (named(B18="=B14"), "B18", "elastic-axis-arms", None),
        (
            named(B15="=B2*B3^3/3+B4*((B3+B5)^3-B3^3)/3+B6*(B13^3-(B3+B5)^3)/3"),
            "B15",
            "wrong-axis",
            None,
        ),
    ],
)
def test_the_cause_is_named_once(verify, sheet, cell, kind, repair):
    [fault] = faults(verify(sheet))
    assert (fault.cell, fault.severity, fault.kind) == (cell, "wrong", kind)
    assert repair is ... or fault.repair == repair


def test_what_nothing_explains_is_neither_accused_nor_passed(verify):
    report = verify(named(B22="=B9*B18*0.9+B11*B14*0.7+B10*B5/4"))
    assert not faults(report)
    assert "B22" not in {check.cell for check in report.checked}
    assert any("B22" in e.ranges and "nor prove it wrong" in e.reason for e in report.not_checked)


def test_a_finding_gives_the_error_and_its_side(verify):
    report = verify(paper(L11=62400))
    [fault] = faults(report)
    assert (fault.found, fault.expected) == pytest.approx((62400, 52400))
    assert (fault.result, fault.unsafe) == ("L5", True)
    assert fault.error_percent == pytest.approx(100 * 10000 / 94733.333)
    assert [(check.cell, check.agrees) for check in report.checked] == [
        ("F5", True),
        ("J5", True),
        ("L5", False),
    ]


def test_two_faults_are_both_named(verify):
    sheet = german(H5="=B5*C5^2/12", B20="=SUM(K4:K5)/1000")
    assert {fault.cell for fault in faults(verify(sheet))} == {"H5", "B20"}


@pytest.mark.parametrize(
    ("sheet", "cell", "kind"),
    [
        (paper(F10=600), "F10", "typed-over-formula"),
        (paper(J9=0), "J9", "typed-over-formula"),
        (in_column(paper(), "J", "<=", "<"), "J9", "axis-on-joint"),
        (named(B18="=B3+(B12/2-B9)/B4"), "B18", "axis-assumed"),
    ],
)
def test_the_sizes_of_a_latent_fault_show_it(verify, tmp_path, sheet, cell, kind):
    report = verify(sheet)
    [fault] = faults(report)
    assert (fault.cells[0], fault.severity, fault.kind) == (cell, "latent", kind)
    assert all(check.agrees for check in report.checked)
    typed = sheet.changed(**fault.sizes)
    sizes = [typed.cells[size] for size in typed.sizes]
    plates = (
        zip(sizes[:3], sizes[3:], strict=True)
        if cell[0] != "B"
        else zip(sizes[::2], sizes[1::2], strict=True)
    )
    shown = load_workbook(typed.save(tmp_path / "b.xlsx"), data_only=True)["Calc"][
        fault.result
    ].value
    right = float(exact(list(plates))[sheet.results[fault.result]])
    assert fault.error_percent == pytest.approx(100 * (shown / right - 1))
    assert abs(fault.error_percent) > 0.01


IN_WEB = "=B3+(B12/2-B9)/B4"


@pytest.mark.parametrize(
    ("sheet", "notes"),
    [
        (paper(), []),
        (named(B18=683.333), ["typed-axis"]),
        (
            named(B18=IN_WEB, D18='=IF(AND(B18>=B3,B18<=B3+B5),"OK","Not in web")'),
            ["outside-scope"],
        ),
        (named(B18=f'=IF(MAX(B9,B11)>B12/2,"n/a",{IN_WEB[1:]})'), []),
        (named(B14="=ROUND((B9*B3/2+B10*(B3+B5/2)+B11*(B13-B7/2))/B12,0)"), []),
        (
            named(B15="=B9*(B14-B3/2)^2+B4*B5^3/12+B10*(B14-B3-B5/2)^2+B11*(B13-B7/2-B14)^2"),
            ["thin-flanges"],
        ),
        (named(A25="S at underside of top flange", B25="=B15/(B14-B3)"), []),
        (named(A25="Zx from the handbook", B25=13_600_000), []),
        (named(A25="PNA if in top flange", B25="=B12/2/B2"), []),
        (named(A25="Iy", B25="=(B3*B2^3+B5*B4^3+B7*B6^3)/12"), []),
    ],
)
def test_no_alarm_for_what_is_meant(verify, sheet, notes):
    report = verify(sheet)
    assert report.verdict == "agrees", faults(report)
    assert [finding.kind for finding in report.findings] == notes


@pytest.mark.parametrize("layout", layouts.LAYOUTS)
@pytest.mark.parametrize("stored", [True, False])
def test_every_result_is_recognised(tmp_path, layout, stored):
    sheet = layout(random.Random(1))
    report = bauer.verify(sheet.save(tmp_path / "a.xlsx", stored))
    assert {check.cell: check.quantity for check in report.checked} == sheet.results
    assert all(check.agrees for check in report.checked)


def test_a_triangle(verify):
    """A 500 by 30 triangle stands on the web, and the sheet's Z still takes it for a plate."""
    report = verify(german(E6="=B6*C6/2", F6="=D6+C6/3", H6="=B6*C6^3/36"))
    parts = [(10_000, 12.5, 25**2 / 12), (10_800, 475, 900**2 / 12), (7_500, 935, 30**2 / 18)]
    centroid = sum(a * y for a, y, _ in parts) / 28_300
    inertia = sum(a * (own + (y - centroid) ** 2) for a, y, own in parts)
    rights = {check.cell: check.expected for check in report.checked if check.agrees}
    assert (rights["B15"], rights["B16"]) == pytest.approx((centroid, inertia / 1e4))
    assert "B20" not in rights


def test_stale_values(tmp_path):
    sound = paper().save(tmp_path / "a.xlsx")
    path = edited(sound, tmp_path / "b.xlsx", CALC, "<v>100</v>", "<v>160</v>")
    report = bauer.verify(path)
    [fault] = faults(report)
    assert fault.kind == "stale-values"
    assert "D10" in fault.message
    right = float(exact([(125, 8), (6, 160), (75, 8)])["plastic_modulus"])
    assert (report.checked[-1].found, report.checked[-1].expected) == pytest.approx(
        (94733.333, right)
    )


@pytest.mark.parametrize(("z", "verdict"), [(94733, "agrees"), (91233, "faults")])
def test_a_sheet_of_values_alone(verify, tmp_path, z, verdict):
    values = load_workbook(paper().save(tmp_path / "b.xlsx"), data_only=True)["Calc"]
    cells = {
        cell.coordinate: cell.value for row in values.rows for cell in row if cell.value is not None
    }
    report = verify(layouts.Sheet(cells | {"L5": z}))
    assert report.verdict == verdict
    assert [fault.cell for fault in report.findings] == ["L5"] * (verdict == "faults")
    as_text = verify(layouts.Sheet(cells | {"L5": f"{z:,}"}))
    assert any("L5" in entry.ranges and "compared" in entry.reason for entry in as_text.not_checked)


@pytest.mark.parametrize("formula", ["=MYMACRO(B22)", "='[1]Other'!A1*B22", '=INDIRECT("B22")'])
def test_what_cannot_be_worked_out_limits_only_itself(tmp_path, formula):
    report = bauer.verify(named(B23=formula).save(tmp_path / "a.xlsx", stored=False))
    assert report.verdict == "agrees"
    assert len(report.checked) == 7
    assert [entry.ranges for entry in report.not_checked] == ["B23"]


@pytest.mark.parametrize("cells", [{"B12": "=SUM(B9:B12)"}, {"B13": "=B3+B5+B7+B14"}])
def test_a_circular_reference(tmp_path, cells):
    report = bauer.verify(named(**cells).save(tmp_path / "a.xlsx", stored=False))
    said = [f.message for f in report.findings] + [entry.reason for entry in report.not_checked]
    assert report.verdict != "agrees"
    assert any("circular reference" in text for text in said)


@pytest.mark.parametrize(("factor", "verdict"), [(1, "agrees"), (1.1, "faults")])
def test_cells_named_by_the_user(verify, factor, verdict):
    cells = {"A1": 125, "C4": 8, "B2": 6, "D1": 100, "A7": 75, "E5": 8, "G9": 94733.33 * factor}
    sheet = layouts.Sheet(cells)
    assert verify(sheet).verdict == "unchecked"
    report = verify(sheet, widths="A1,B2,A7", heights="C4,D1,E5", results={"plastic_modulus": "G9"})
    assert report.verdict == verdict
    assert report.checked[0].expected == pytest.approx(94733.333)


def test_a_long_list_of_sizes_stays_out_of_the_message(verify):
    sheet = layouts.paper(None, [(10.1 + n, 7.3) for n in range(20)], 0, 0)
    [fault] = faults(verify(in_column(sheet, "J", "<=", "<")))
    assert (fault.kind, len(fault.sizes)) == ("axis-on-joint", 40)
    assert "with other values in C9:D28 (--json lists them)" in fault.message


def test_bauers_own_name_for_the_axis_is_understood(verify):
    rows = [("b", "h"), *PAPER, (), ("Area", 2200), ("Plastic axis", 24.667), ("Zpl", 91233.3)]
    cells = {f"{c}{r}": v for r, row in enumerate(rows, 1) for c, v in zip("AB", row, strict=False)}
    assert [fault.cell for fault in faults(verify(layouts.Sheet(cells)))] == ["B8"]


@pytest.mark.parametrize("diameter", [100, 168.3])
def test_the_polar_moment_as_i_is_found_though_it_has_the_digits_of_s(verify, diameter):
    rows = [
        ("Outside diameter", diameter),
        ("Inside diameter", 90),
        ("Area", "=PI()*(B1^2-B2^2)/4"),
        ("Second moment I", "=PI()*(B1^4-B2^4)/32"),
        ("Elastic modulus", "=2*B4/B1"),
    ]
    cells = {f"{c}{r}": v for r, row in enumerate(rows, 1) for c, v in zip("AB", row, strict=True)}
    assert [fault.cell for fault in faults(verify(layouts.Sheet(cells)))] == ["B4"]
