import json
import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import bauer
from tests.sections import ON_A_JOINT, ON_A_JOINT_Z, PAPER, exact, joint_stack, random_stack


def analyse(rectangles, *args, **options):
    return bauer.analyse(bauer.stack(rectangles), *args, **options)


def properties(result, names):
    return {name: getattr(result, name) for name in names}


@pytest.mark.parametrize(
    ("rectangles", "axis", "modulus"),
    [
        (PAPER, "y", 43_400),
        (ON_A_JOINT, "x", ON_A_JOINT_Z),
        ([(100, 10), (10, 90)], "x", 45_475),
        ([(10, 10), (10, 80), (10, 10)], "x", 25_000),
        ([(100, 10), (0, 80), (100, 10)], "x", 90_000),
    ],
)
def test_reference_moduli(rectangles, axis, modulus):
    assert analyse(rectangles, axis).plastic_modulus == pytest.approx(modulus, abs=0.5)


@pytest.mark.parametrize("make", [random_stack, joint_stack])
def test_agrees_with_exact_arithmetic(make):
    for seed in range(600):
        result, expected = analyse(make(seed)), exact(make(seed))
        assert properties(result, expected) == pytest.approx(expected, rel=1e-12, abs=0), seed
        assert sum(row.plastic_axis != 0 for row in result.rows) == 1


def test_heavy_flanges_do_not_drown_a_thin_web():
    result = analyse([(3000.1, 200.3), (0.001, 50.7), (3000.1, 200.3)])
    assert result.plastic_axis == pytest.approx(200.3 + 50.7 / 2, rel=1e-14)


def test_about_y_matches_the_closed_form_for_centred_plates():
    for seed in range(200):
        plates = [(b, h) for b, h in random_stack(seed) if b and h]
        result, width = analyse(random_stack(seed), "y"), max(b for b, _ in plates)
        expected = {
            "plastic_modulus": sum(h * b**2 / 4 for b, h in plates),
            "second_moment": sum(h * b**3 / 12 for b, h in plates),
            "plastic_axis": width / 2,
            "depth": width,
        }
        assert properties(result, expected) == pytest.approx(expected, rel=1e-12)
        assert "centred on one vertical line" in result.notes[0]


def test_the_axis_lies_in_the_middle_of_a_gap():
    result = analyse([(100, 10), (0, 30), (50, 0), (0, 50), (100, 10)])
    assert result.plastic_axis == 50
    assert "anywhere in a gap of 80 mm" in result.notes[0]


def test_a_gap_outside_the_steel_is_no_extreme_fibre():
    result = analyse([(0, 25), (10, 60), (0, 40)])
    assert (result.depth, result.plastic_axis) == (60, 30)
    assert result.elastic_modulus_top == result.elastic_modulus_bottom == 10 * 60**2 / 6
    assert "outside the steel" in result.notes[0]


def test_any_kind_of_number_is_a_size():
    mixed = [(np.float32(125), np.int64(8)), [Decimal(6), Fraction(100)], np.array([75, 8])]
    assert bauer.stack(iter(mixed)) == bauer.stack(PAPER)


@pytest.mark.parametrize(
    ("rectangles", "message"),
    [
        ([(1, 1), (-6, 100)], "rectangle 2: the width is -6"),
        ([(1, math.nan)], "rectangle 1: the height is nan"),
        ([(1, 1), (1, 1), (math.inf, 1)], "rectangle 3: the width is inf"),
        ([(1, 1e200)], r"rectangle 1: the height is 1e\+200"),
        ([(1, 10**400)], "rectangle 1: the height is inf"),
        ([(1, None)], "rectangle 1: the height is missing"),
        ([("8", 1)], "rectangle 1: the width is '8'"),
        ([(True, 1)], "rectangle 1: the width is True"),
        ([(1j, 1)], "rectangle 1: the width is 1j"),
        ([(1, 1), (5,)], r"rectangle 2: expected \(width, height\), not \(5,\)"),
        ([125, 8], "rectangle 1: expected"),
        ([(0, 5), (5, 0)], "no area: rectangle 1 is 0 x 5"),
        ([], "no rectangles"),
        (None, "expected a list"),
    ],
)
def test_bad_sizes_are_named(rectangles, message):
    with pytest.raises(bauer.SectionError, match=message):
        bauer.stack(rectangles)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: analyse(PAPER, "z"), "axis must be"),
        (lambda: analyse(PAPER, fy=0), "fy is 0"),
        (lambda: analyse(PAPER, fy=-355), "fy is -355"),
        (lambda: analyse(PAPER, fy=math.nan), "fy is nan"),
        (lambda: bauer.stack(PAPER, units="cm"), "units must be"),
        (lambda: bauer.analyse(PAPER), "bauer.stack"),
        (lambda: analyse([(1e-30, 1e20), (1e30, 1e-3)]), "differ too much"),
    ],
)
def test_bad_settings_are_named(call, message):
    with pytest.raises(bauer.SectionError, match=message):
        call()


def test_a_yield_strength_in_the_wrong_units_is_pointed_out():
    assert "50 MPa is unusual" in analyse(PAPER, fy=50).notes[0]
    assert not any("unusual" in note for note in analyse(PAPER, fy=355).notes)


def test_a_result_with_gaps_is_strict_json():
    data = json.loads(json.dumps(analyse([(9, 1), (0, 2), (1, 1)]).to_dict(), allow_nan=False))
    assert data["table"][1]["axis_depth"] is None
