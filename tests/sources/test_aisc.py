"""AISC's Shapes Database and its Design Examples."""

import json
import statistics

import pytest

import bauer
from bauer.catalogue.entries import entries
from bauer.typed.by_name import is_name
from tests.published import aisc_differences
from tests.sources.test_families import rows_of

# The worst difference that docs/validation.md states, in percent.
ALLOWED = {
    "W": 1.3,
    "WT": 1.3,
    "HP": 1.3,
    "C": 2,
    "MC": 2,
    "L": 2.5,
    "HSS": 0.6,
    "HSS_R": 0.6,
    "PIPE": 3.3,
    "S": 1.5,
    "ST": 1.5,
    "M": 0.7,
    "MT": 0.7,
}


def test_aisc_shapes(shared):
    """Zx and Zy of the Shapes Database v16."""
    differences = aisc_differences(shared)
    assert {family for family, _ in differences} == ALLOWED.keys()
    for (family, _), found in differences.items():
        assert max(found)[0] < ALLOWED[family], max(found)
        assert statistics.median(d for d, _ in found) < (0.3 if family in ("W", "WT") else 0.7)


def test_metric_names_are_the_same_shapes_in_mm(shared):
    """The metric names of the Shapes Database v15."""
    rows = rows_of(shared, "aisc_metric_names")
    held = [row for row in rows if is_name(row["us_name"])]
    assert len(rows) - len(held) == 14  # in v15 of the database, and not in our copy of v16
    for row in held:
        if row["metric_name"] in ("Pipe20STD", "Pipe20XS"):  # also names in inches
            continue
        metric, inch = bauer.lookup(row["metric_name"]), bauer.lookup(row["us_name"], units="mm")
        assert metric.units == "mm"
        for own, its in zip(metric.parts, inch.parts, strict=True):
            assert own.name in row["metric_name"]
            assert own.dimensions == pytest.approx(its.dimensions), row
            assert own.bounds == pytest.approx(tuple(its.bounds), abs=1e-9), row


def test_the_mass_of_a_w_shape():
    assert bauer.analyse("W14X90").mass_per_length == pytest.approx(90, rel=0.01)


@pytest.mark.sweep
def test_tabulated_torsion_and_warping_constants(cli):
    data = json.loads(cli("calc", "W14X90", "--torsion", "--json").stdout)
    assert (data["torsion_constant"], data["warping_constant"]) == pytest.approx(
        (4.06, 16_000), 0.02
    )
    assert bauer.analyse("C15X50", torsion=True).torsion_constant == pytest.approx(2.65, rel=0.05)


@pytest.mark.parametrize(
    ("name", "fy", "grade", "resistance"),
    [  # AISC's Design Examples F.1-1, F.3, F.7 and F.10, in kip·ft
        ("W18X50", 50, "compact", 379),
        ("W21X48", 50, "noncompact", 398),
        ("HSS10X6X3/16", 50, "noncompact", 59.7),
        ("WT5X6", 50, "noncompact", 7.32),
    ],
)
def test_aiscs_design_examples(name, fy, grade, resistance):
    result = bauer.moment(name, fy=fy, code="aisc360")
    assert (result.section_class, result.design_resistance / 12) == (
        grade,
        pytest.approx(resistance, 0.01),
    )


def test_the_w_shapes_with_noncompact_flanges():
    """By AISC 360 at 50 ksi. Where this list is published was not recorded."""
    names = (
        e.name
        for e in entries()
        if e.table.units == "in" and e.name[0] == "W" and e.name[1].isdigit()
    )
    found = {n for n in names if bauer.moment(n, fy=50, code="aisc360").section_class != "compact"}
    listed = "W21X48 W14X99 W14X90 W12X65 W10X12 W8X31 W8X10 W6X15 W6X9 W6X8.5"
    assert found == set(listed.split())
