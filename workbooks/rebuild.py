"""Rebuild templates/ and workbooks/:  python workbooks/rebuild.py [FOLDER]

With --picture, also redraw the README's picture, which needs LibreOffice and pdftoppm.
"""

import argparse
import subprocess
import tempfile
from pathlib import Path

import bauer
from bauer.files import write_bytes
from bauer.spreadsheet.calculator import with_stored_values
from bauer.workbook.sheet import Inputs
from bauer.workbook.write import build

PLATES = "part,b (mm),h (mm)\nTop flange,125,8\nWeb,6,100\nBottom flange,75,8\n"


def rebuild(root: Path) -> None:
    templates, workbooks = root / "templates", root / "workbooks"
    for folder in (templates, workbooks):
        folder.mkdir(parents=True, exist_ok=True)
    write_bytes(templates / "plates.csv", PLATES.encode())
    for units, name in (("mm", "blank_mm.xlsx"), ("in", "blank_inches.xlsx")):
        write_bytes(templates / name, with_stored_values(build(Inputs((), units))))

    section = bauer.read_section(templates / "plates.csv")
    bauer.write_workbook(section, workbooks / "bauer_example.xlsx", fy=350, overwrite=True)
    bauer.write_workbook(section, workbooks / "bauer_example_paper.xlsx", True, overwrite=True)


def redraw_picture(root: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        example = root / "workbooks" / "bauer_example.xlsx"
        convert = ["soffice", "--headless", "--convert-to", "pdf", "--outdir", scratch]
        subprocess.run([*convert, example], check=True)
        pdf, picture = Path(scratch, "bauer_example.pdf"), root / "docs" / "workbook"
        subprocess.run(["pdftoppm", "-r", "130", "-png", "-singlefile", pdf, picture], check=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path(__file__).parents[1])
    parser.add_argument("--picture", action="store_true")
    arguments = parser.parse_args()
    rebuild(arguments.folder)
    if arguments.picture:
        redraw_picture(arguments.folder)
