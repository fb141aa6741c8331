"""Files of each format, sound and unsound."""

import shutil
import subprocess

import pytest

import bauer
from tests.conftest import require
from tests.test_verify_faults import paper


@pytest.fixture(scope="module")
def converted(tmp_path_factory):
    require(shutil.which("soffice"), "LibreOffice")
    folder = tmp_path_factory.mktemp("formats")
    source = paper(L11=48900).save(folder / "a.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    for suffix in ("xls", "ods", "xlsm"):
        options = ["--headless", "--convert-to", suffix, "--outdir", folder, source]
        subprocess.run(["soffice", profile, *options], check=True, capture_output=True)
    return source


@pytest.mark.parametrize("suffix", [".xls", ".ods", ".xlsm"])
def test_other_formats(converted, suffix):
    assert [f.cell for f in bauer.verify(converted.with_suffix(suffix)).findings] == ["L11"]


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"", "is empty"),
        (b"PK\x03\x04" + bytes(99), "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(999), "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
    ],
)
def test_unreadable_files(tmp_path, data, reason):
    (tmp_path / "a.xlsx").write_bytes(data)
    report = bauer.verify(tmp_path / "a.xlsx")
    assert report.verdict == "unchecked"
    assert reason in report.not_checked[0].reason
