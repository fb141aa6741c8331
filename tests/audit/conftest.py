import pytest

import bauer


@pytest.fixture
def verify(tmp_path):
    """Save a `Sheet`, and verify it."""
    return lambda sheet, **options: bauer.verify(sheet.save(tmp_path / "a.xlsx"), **options)
