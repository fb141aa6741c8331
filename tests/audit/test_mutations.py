from collections import Counter

import pytest

from tests.layouts import LAYOUTS, paper, spanish_placed, wordless
from tests.mutations import measure


@pytest.mark.sweep
def test_broken_sheets_are_caught_and_sound_ones_pass(tmp_path):
    counts = sum((measure(layout, range(15), tmp_path) for layout in LAYOUTS), Counter())
    assert counts["sheets"] > 100
    assert counts["false alarms"] == 0
    assert counts["caught"] >= 0.98 * counts["sheets"]
    assert counts["at the right cell"] >= 0.9 * counts["sheets"]


@pytest.mark.parametrize(
    ("cell", "entry"),
    [
        ("B11", "=SUMPRODUCT(C2:C4,D2:D4)*B10"),
        ("B12", 14_630_000_000),
        ("B13", "=B12/(SUM(A2:A4)+B11)"),
    ],
)
def test_slips_on_a_sheet_with_no_words(verify, cell, entry):
    sheet = wordless(None, [(340, 40), (14, 1240), (440, 30)])
    sheet.cells[cell] = entry
    assert [f.cell for f in verify(sheet).findings] == [cell]


@pytest.mark.parametrize(("layout", "seed"), [(paper, 7028), (paper, 7049), (spanish_placed, 7004)])
def test_slips_that_leave_another_sound_section(tmp_path, layout, seed):
    """An area that reads the next plate's size, and a total of own I that is typed over."""
    assert measure(layout, [seed], tmp_path)["alone"] == 1
