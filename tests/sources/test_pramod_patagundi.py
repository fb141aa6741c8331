"""K. V. Pramod and B. R. Patagundi, "Plastic Section Moduli for I.S. Rolled Steel Beam Sections
Zpy about Y-Y Axis", IJRASET 10(XII), 2022: ISLB 400, 125 TFB, and the table of 65 sections.
"""

import csv

import pytest

import bauer
from bauer import shapes


@pytest.mark.parametrize(
    ("sizes", "area", "about_y"),
    [
        ((400, 165, 12.5, 8, 16, 8), 7243.0429, 151_412.2848),
        ((125, 65, 8.5, 5, 8, 4), 1674.5107, 17_211.8315),
    ],
)
def test_pramod_and_patagundis_examples(sizes, area, about_y):
    given = dict(zip(("h", "b", "tf", "tw", "r", "r_toe"), sizes, strict=True))
    result = bauer.analyse(shapes.i_section(**given, flange_angle=98), "y")
    assert (result.area, result.plastic_modulus) == pytest.approx((area, about_y), abs=6e-5)


def test_pramod_and_patagundis_table(shared):
    with (shared / "reference" / "is_beams.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["paper_area_mm2"]]
    assert len(rows) == 65
    oversized = 0
    for row in rows:
        section = bauer.lookup(f"{row['designation']} @ {row['mass_kg_m']}")
        if "250.6" in row["note"]:
            section = shapes.i_section(**{**section.parts[0].dimensions, "b": 250.6})
        about_x, about_y = bauer.analyse(section), bauer.analyse(section, "y")
        assert about_x.area == pytest.approx(float(row["paper_area_mm2"]), rel=1e-7)
        assert about_y.area == pytest.approx(about_x.area, rel=1e-12)
        assert about_y.plastic_modulus == pytest.approx(float(row["paper_zpy_mm3"]), rel=1e-7)
        assert about_x.depth == pytest.approx(float(row["h_mm"]), rel=1e-14)
        oversized += any("toe radius" in note for note in section.notes)
        bauer.combine(section)  # which refuses an outline that crosses itself
    assert oversized == 8
