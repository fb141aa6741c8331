"""Shapes whose published Z is missing or in doubt, against the library structuralcodes 0.7.2."""

import pytest

import bauer


@pytest.mark.parametrize(
    ("name", "about_x", "about_y"),  # in cm³
    [
        ("UPE 400", 1262.8, 220.84),
        ("U 50x25", 8.404, 2.791),
        ("W310x165x52", 838.08, 188.57),
    ],
)
def test_computed_moduli(name, about_x, about_y):
    found = [bauer.analyse(bauer.lookup(name), axis).plastic_modulus / 1000 for axis in "xy"]
    assert found == pytest.approx([about_x, about_y], rel=0.01)
