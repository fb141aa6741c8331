"""D. B. Bauer, "Calculation of the Plastic Section Modulus Using the Computer": Figure 5."""

import math

import numpy as np
import pytest

import bauer
from tests.sections import PAPER


def test_every_column_of_bauers_figure_5():
    figure_5 = [
        [1, 125, 8, 4, 1000, 0, 0, 8.8, 0, 20.667, 20666.7],
        [2, 6, 100, 58, 600, 8, 1000, 16.667, 24.667, math.nan, 21666.7],
        [3, 75, 8, 112, 600, 108, 1600, -6.667, 0, -87.333, 52400],
    ]
    result = bauer.analyse(bauer.stack(PAPER))
    np.testing.assert_allclose(result.table.to_numpy(), figure_5, rtol=6e-5)


def test_properties_of_bauers_section():
    expected = {
        "area": 2200,
        "depth": 116,
        "plastic_modulus": 94_733.33,
        "centroid": 48.1818,
        "second_moment": 4_962_060.6,
        "elastic_modulus_top": 102_986.16,
        "elastic_modulus_bottom": 73_167.11,
    }
    result = bauer.analyse(bauer.stack(PAPER))
    assert {name: getattr(result, name) for name in expected} == pytest.approx(expected, rel=1e-6)
