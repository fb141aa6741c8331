"""Classes and resistances against steelsnakes 0.0.1a11 (PyPI), an independent library.

Its figures are copied here, so it need not be installed. It takes the sizes and the ratios c/t of
the European shapes from ArcelorMittal's Orange Book, and those of the US shapes from AISC's tables.
"""

import re

import pytest

import bauer

GRADES = (235, 355, 460)
# The flange's and the web's c/t as tabulated; then the class in bending about the major axis at
# each of GRADES, from steelsnakes.EU.checks.classification.classify_elements.
EUROPEAN = """
IPE80     3.1  15.7 111    IPE100   3.24  18.2 111    IPE120   3.62  21.2 111
IPE140   3.93  23.9 111    IPE160   3.99  25.4 111    IPE180   4.23  27.5 111
IPE200   4.14  28.4 111    IPE220   4.35  30.1 111    IPE240   4.28  30.7 111
IPE270   4.82  33.3 111    IPE300   5.28  35.0 111    IPE330   5.07  36.1 111
IPE360   4.96  37.3 111    IPE400   4.79  38.5 111    IPE450   4.75  40.3 111
IPE500   4.62  41.8 111    IPE550   4.39  42.1 111    IPE600   4.21  42.8 111
HEA100   4.44  11.2 111    HEA120   5.69  14.8 111    HEA140    6.5  16.7 112
HEA160   6.89  17.3 112    HEA180   7.58  20.3 123    HEA200   7.88  20.6 123
HEA220   8.05  21.7 123    HEA240   7.94  21.9 123    HEA260   8.18  23.6 133
HEA280   8.62  24.5 133    HEA300   8.48  24.5 133    HEA320   7.65  25.0 123
HEA340   7.17  25.6 113    HEA360   6.74  26.1 112    HEA400   6.18  27.1 111
HEA450   5.58  29.9 111    HEA500   5.09  32.5 111    HEA550   4.86  35.0 111
HEA600   4.66  37.4 111    HEA650   4.47  39.6 111    HEA700   4.29  40.1 111
HEA800   4.02  44.9 111    HEA900   3.73  48.1 111    HEA1000   3.6  52.6 112
HEB100    3.5  9.33 111    HEB120   4.07  11.4 111    HEB140   4.54  13.1 111
HEB160   4.69  13.0 111    HEB180   5.05  14.4 111    HEB200   5.17  14.9 111
HEB220   5.45  16.0 111    HEB240   5.53  16.4 111    HEB260   5.77  17.7 111
HEB280   6.15  18.7 111    HEB300   6.18  18.9 111    HEB320   5.72  19.6 111
HEB340   5.44  20.3 111    HEB360   5.19  20.9 111    HEB400   4.84  22.1 111
HEB450   4.46  24.6 111    HEB500   4.13  26.9 111    HEB550   3.98  29.2 111
HEB600   3.84  31.4 111    HEB650   3.71  33.4 111    HEB700   3.58  34.2 111
HEB800   3.37  38.5 111    HEB900   3.16  41.6 111    HEB1000  3.07  45.7 111
"""
ROWS = re.findall(r"(\w+) +([\d.]+) +([\d.]+) (\d{3})", EUROPEAN)


def test_every_row_is_read():
    assert len(ROWS) == len(EUROPEAN.split()) / 4 == 66


@pytest.mark.parametrize(("name", "flange", "web", "classes"), ROWS)
def test_european_shapes_by_en_1993(name, flange, web, classes):
    results = [bauer.moment(name, fy=fy, code="en1993") for fy in GRADES]
    assert "".join(result.section_class for result in results) == classes
    ratios = dict(re.findall(r"(flange|web): c/t = ([\d.]+)", " ".join(results[0].notes)))
    assert float(ratios["flange"]) == pytest.approx(float(flange), abs=0.011)
    assert float(ratios["web"]) == pytest.approx(float(web), abs=0.06)


@pytest.mark.parametrize(
    ("name", "axis", "hogging", "expected"),
    [  # φMn in kip·ft, from steelsnakes.US.checks.flexure.flexure with Fy = 50 ksi and Lb = 0
        ("W12X96", "x", False, 551.25),  # F2
        ("C9X15", "x", False, 51.0),  # F2
        ("HP12X53", "y", False, 100.43),  # F6, a noncompact flange
        ("W40X372", "y", False, 1038.75),  # F6
        ("HSS9X3X5/16", "x", False, 63.37),  # F7
        ("HSS14.000X0.188", "x", False, 111.83),  # F8, a noncompact wall
        ("WT12X42", "x", False, 109.8),  # F9, the stem in tension
        ("WT12X42", "x", True, 60.35),  # F9, a noncompact stem in compression
        ("2L4X3X5/8LLBB", "x", False, 25.65),  # F9, the web legs in compression
        ("2L4X3X5/8LLBB", "x", True, 27.36),  # F9, the web legs in tension
    ],
)
def test_us_shapes_by_aisc_360(name, axis, hogging, expected):
    """The library uses the tables' rounded moduli, and bauer works from the sizes."""
    result = bauer.moment(name, axis, fy=50, code="aisc360", hogging=hogging)
    assert result.design_resistance / 12 == pytest.approx(expected, rel=0.01)


def test_a_pair_of_angles_is_a_tee_whichever_legs_are_back_to_back():
    """The library steelsnakes gives 278.1 and 296.6 kip·in, from AISC's tabulated properties."""
    pair = {"section": "2L6X4X1/2SLBB", "fy": 50, "code": "aisc360"}
    assert bauer.moment(**pair).design_resistance == pytest.approx(278.1, rel=0.015)
    assert bauer.moment(**pair, hogging=True).design_resistance == pytest.approx(296.6, rel=0.015)
    assert bauer.moment(**pair, axis="y").design_resistance is None
    assert bauer.moment("2L4X4X1/2", "y", fy=50, code="csa-s16").section_class == "3"
