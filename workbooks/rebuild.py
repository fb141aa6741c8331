"""Rebuild templates/ and workbooks/:  python workbooks/rebuild.py [FOLDER]

With --picture, also redraw the README's picture, which needs LibreOffice and pdftoppm.
"""

import argparse
import subprocess
import sys
import tempfile
from dataclasses import replace
from io import BytesIO
from pathlib import Path

from openpyxl import Workbook
from openpyxl.styles import Font
from openpyxl.worksheet.properties import PageSetupProperties

import bauer
from bauer.files import write_bytes
from bauer.spreadsheet.calculator import with_stored_values
from bauer.workbook.calculation import Inputs, inputs_for
from bauer.workbook.saving import empty_book, worked_out
from bauer.workbook.tapered_sheet import add_tapered
from bauer.workbook.write import build, with_classes

INPUT_FILES = {
    "plates.csv": "part,b (mm),h (mm)\nTop flange,125,8\nWeb,6,100\nBottom flange,75,8\n",
    "placed_plates.csv": """\
part,b (mm),h (mm),x (mm),y (mm),hole
Top flange,600,20,0,835,
Left web,12,800,-200,425,
Right web,12,800,200,425,
Bottom flange,450,25,0,12.5,
Stiffener,12,120,0,765,
Bolt hole,26,25,-100,12.5,yes
Bolt hole,26,25,100,12.5,yes
""",
    "schedule.csv": """\
section,part,b,h,fy
G1,top flange,400,25,355
G1,web,12,900,355
G1,bottom flange,500,30,355
G2,top flange,300,20,275
G2,web,10,600,275
G2,bottom flange,300,20,275
""",
    "crane_girder.toml": """\
units = "mm"
fy = 275

[[part]]
name = "beam"
shape = "IPE 600"

[[part]]
name = "cap"
shape = "UPN 300"
rotate = -90
on_top_of = "beam"

[[part]]
name = "plate"
shape = "200x12"
below = "beam"
""",
}


STARTS = {
    "mm": {
        "rolled_shape": "200x14 IPE400 200x14",
        "plate_girder": "top flange 400x25 + web 900x12 + bottom flange 500x30",
        "box": "BOX 800x500x12x25",
    },
    "in": {
        "rolled_shape": "12x0.5 W21X62 12x0.5",
        "plate_girder": "top flange 16x1 + web 48x0.5 + bottom flange 20x1.25",
        "box": "BOX 30x20x0.5x1",
    },
}
FY = "Type fy in C4 of the sheet Calc, and fill in its title block. Print the whole workbook."
ADVICE = {
    "blank": (
        "Type a width and a height for each rectangle, from the top down. fy is optional.",
        "Use the results only while row 3 says that all checks pass.",
    ),
    "rolled_shape": (
        "Choose a shape from the list, or type over its sizes.",
        "Type the sizes of the cover plates, or clear them for the bare shape.",
        FY,
    ),
    "plate_girder": (
        "Type a width and a height for each plate. For a cover plate, use the next spare row,",
        "or insert a row and copy a whole spare row into it. Type fy in C4.",
    ),
    "box": (
        "Type the sizes of the flanges and of the first web. The other parts follow.",
        "To move a web, type its x.",
        FY,
    ),
}


def template(name: str, text: str, units: str) -> bytes:
    section = bauer.parse_section(text, units).with_fy({"mm": 355, "in": 50}[units])
    section = replace(section, notes=())
    results = [bauer.analyse(section, axis) for axis in "xy"]
    first, second = inputs_for(results, False)
    calculations, sheets = with_classes([replace(first, advice=ADVICE[name]), second], results)
    book = build(calculations, None, sheets)
    if first.cutting:
        book.active, book.worksheets[0].sheet_view.tabSelected = (
            book[first.cutting.section.name],
            False,
        )
    return worked_out(book)[0]


def faulty_girder() -> bytes:
    """An office's own sheet. A cover plate was added, and the depth in B11 was left as it was.

    Its plastic axis is right only while it lies in the web.
    """
    book = Workbook()
    sheet = book.active
    sheet.title = "Girder"
    sheet.append(["Crane girder with a cover plate (has faults on purpose)"])
    sheet.append([])
    sheet.append(["Plate", "b (mm)", "h (mm)", "A", "y", "I about centroid", "Share of Z"])
    plates = ("Top flange", 400, 25), ("Web", 12, 900), ("Flange", 300, 20), ("Cover", 250, 16)
    for r, plate in enumerate(plates, 4):
        near, far = f"(E{r}-C{r}/2-$B$16)", f"(E{r}+C{r}/2-$B$16)"
        inertia = f"=B{r}*C{r}^3/12+D{r}*(E{r}-$B$12)^2"
        share = f"=B{r}*({far}*ABS{far}-{near}*ABS{near})/2"
        sheet.append([*plate, f"=B{r}*C{r}", f"=SUM(C$4:C{r})-C{r}/2", inertia, share])
    results = (
        ("Area", "=SUM(D4:D7)", "mm²"),
        ("Depth", "=SUM(C4:C6)", "mm"),
        ("Centroid from top", "=SUMPRODUCT(D4:D7,E4:E7)/B10", "mm"),
        ("Ix", "=SUM(F4:F7)/10^4", "cm⁴"),
        ("Sx top", "=B13*10/B12", "cm³"),
        ("Sx bottom", "=B13*10/(B11-B12)", "cm³"),
        ("Plastic axis from top", "=C4+(B10/2-D4)/B5", "mm"),
        ("Zx", "=SUM(G4:G7)/1000", "cm³"),
    )
    for row in ([], [], *results):
        sheet.append(row)
    for column in sheet.iter_cols():
        sheet.column_dimensions[column[0].column_letter].width = 20 if column[0].value else 15
        for cell in column:
            cell.font = Font(name="Arial", size=10, bold=cell.row < 4)
            cell.number_format = "#,##0"
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    saved = BytesIO()
    book.save(saved)
    return with_stored_values(saved.getvalue())


def rebuild(root: Path) -> None:
    templates, workbooks = root / "templates", root / "workbooks"
    for folder in (templates, workbooks):
        folder.mkdir(parents=True, exist_ok=True)
    for name, text in INPUT_FILES.items():
        write_bytes(templates / name, text.encode())
    book, [shape] = empty_book(), bauer.lookup("ISLB 400").parts
    add_tapered(book, shape, "mm", {})
    write_bytes(templates / "tapered_i_section.xlsx", worked_out(book)[0])
    for units, ending in (("mm", "mm"), ("in", "inches")):
        blank = Inputs((), units, advice=ADVICE["blank"])
        write_bytes(templates / f"blank_{ending}.xlsx", worked_out(build([blank]))[0])
        for name, text in STARTS[units].items():
            write_bytes(templates / f"{name}_{ending}.xlsx", template(name, text, units))

    section = bauer.read_section(templates / "plates.csv")
    bauer.write_workbook(
        section,
        workbooks / "bauer_example.xlsx",
        fy=350,
        overwrite=True,
        project="Example",
        item="Bauer's Figure 5",
    )
    bauer.write_workbook(section, workbooks / "bauer_example_paper.xlsx", True, overwrite=True)
    maity = bauer.cover_plate(
        bauer.lookup("ISHB 450 @ 92.5"),
        **{"span": "8.2m", "service_load": "53.25kN/m", "factored_load": "80kN/m"},
        **{"deflection_limit": "L/360", "depth_limit": 500, "plate": (200, 14)},
        fy=250,
        gamma_m0=1.1,
    )
    girder = bauer.stack([(15, 1), (1, 15), (8, 1)], units="in")
    assakkaf = bauer.beam(girder, fy=50, span="24ft", load="point")
    crane = bauer.read_section(templates / "crane_girder.toml")
    box = bauer.read_section(templates / "placed_plates.csv")
    for name, example in (
        ("maity_cover_plates", maity),
        ("assakkaf_beam", assakkaf),
        ("crane_girder", crane),
        ("box_girder", box),
    ):
        bauer.write_workbook(example, workbooks / f"{name}.xlsx", overwrite=True)
    bauer.write_workbook(
        bauer.lookup("ISLB 400"), workbooks / "islb_400_about_y.xlsx", axis="y", overwrite=True
    )
    write_bytes(workbooks / "faulty_girder.xlsx", faulty_girder())


def redraw_picture(root: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        example = root / "workbooks" / "crane_girder.xlsx"
        convert = ["soffice", "--headless", "--convert-to", "pdf", "--outdir", scratch]
        subprocess.run([*convert, example], check=True)
        pdf, picture = Path(scratch, "crane_girder.pdf"), root / "docs" / "workbook"
        subprocess.run(["pdftoppm", "-r", "100", "-png", "-singlefile", pdf, picture], check=True)
        report = Path(scratch, "report.html")
        verify = [sys.executable, "-m", "bauer", "verify", "faulty_girder.xlsx", "-o", report]
        subprocess.run(verify, cwd=root / "workbooks", capture_output=True, check=False)
        browser = ["chromium", "--headless", "--no-sandbox", "--hide-scrollbars"]
        shot = [f"--screenshot={root.resolve()}/docs/report.png", "--window-size=827,1169"]
        subprocess.run([*browser, *shot, report.as_uri()], check=True, capture_output=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path(__file__).parents[1])
    parser.add_argument("--picture", action="store_true")
    arguments = parser.parse_args()
    rebuild(arguments.folder)
    if arguments.picture:
        redraw_picture(arguments.folder)
