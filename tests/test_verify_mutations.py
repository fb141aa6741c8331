from collections import Counter

from tests.layouts import LAYOUTS
from tests.mutations import measure


def test_broken_sheets_are_caught_and_sound_ones_pass(tmp_path):
    counts = sum((measure(layout, range(15), tmp_path) for layout in LAYOUTS), Counter())
    assert counts["sheets"] > 100
    assert counts["false alarms"] == 0
    assert counts["caught"] >= 0.98 * counts["sheets"]
    assert counts["at the right cell"] >= 0.9 * counts["sheets"]
