import os
import shutil
import subprocess
from pathlib import Path

import pytest
from click.testing import CliRunner

from bauer.cli import commands
from tests import programs

ROOT = Path(__file__).parents[1]


def require(found, what):
    if not found and os.environ.get("BAUER_SKIP_NOTHING"):
        pytest.fail(f"needs {what}")
    if not found:
        pytest.skip(f"needs {what}")


@pytest.fixture(scope="session")
def shared():
    folder = ROOT.parent / "shared"
    require((folder / "sheets").is_dir(), "the reference files in ../shared")
    return folder


@pytest.fixture(scope="session")
def gnumeric():
    require(shutil.which("ssconvert"), "Gnumeric")
    return programs.gnumeric


@pytest.fixture(scope="session")
def libreoffice(tmp_path_factory):
    def has_uno(python):
        return subprocess.run([python, "-c", "import uno"], capture_output=True).returncode == 0

    pythons = filter(None, map(shutil.which, ("/usr/bin/python3", "python3")))
    python = shutil.which("soffice") and next(filter(has_uno, pythons), None)
    require(python, "LibreOffice and its Python bridge (python3-uno)")
    with programs.libreoffice(python, tmp_path_factory.mktemp("libreoffice")) as run:
        yield run


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Run the command line in an empty folder."""
    monkeypatch.chdir(tmp_path)
    return lambda *words: CliRunner().invoke(commands, map(str, words), catch_exceptions=False)
