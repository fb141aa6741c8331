"""Correct section spreadsheets, in the ways that people lay them out."""

from dataclasses import dataclass, field
from io import BytesIO

from openpyxl import Workbook
from openpyxl.utils import get_column_letter as letter

from bauer.spreadsheet.calculator import with_stored_values


@dataclass
class Sheet:
    cells: dict  # by "C9", or "Data!C9" for a second sheet
    results: dict = field(default_factory=dict)  # the quantity in each result cell
    sizes: list = field(default_factory=list)
    plates: list = field(default_factory=list)  # (width, height), if they are a stack

    def save(self, path, stored=True):
        book = Workbook()
        book.active.title = "Calc"
        for place, value in self.cells.items():
            name, _, cell = place.rpartition("!")
            if name and name not in book.sheetnames:
                book.create_sheet(name)
            book[name or "Calc"][cell] = value
        data = BytesIO()
        book.save(data)
        path.write_bytes(with_stored_values(data.getvalue()) if stored else data.getvalue())
        return path

    def changed(self, **cells):
        kept = {cell: value for cell, value in (self.cells | cells).items() if value is not None}
        return Sheet(kept, self.results, self.sizes, self.plates)


def girder_plates(rng, count=None):
    def flange():
        return rng.randrange(150, 600, 10), rng.choice((10, 12, 15, 16, 20, 22, 25, 30, 32, 40))

    count = count or rng.randint(3, 6)
    plates = [flange() for _ in range(count - 1)]
    plates.insert(max(1, count // 2), (rng.choice((8, 10, 12, 14)), rng.randrange(300, 1400, 20)))
    return plates


def paper(rng, plates=None, down=None, right=None):
    """Table 1 of Bauer's paper, anywhere on the sheet."""
    plates = plates or girder_plates(rng)
    down, right = (rng.randint(0, 9) if n is None else n for n in (down, right))
    B, C, D, E, F, G, H, I, J, K, L = (letter(n + right) for n in range(2, 13))  # noqa: E741
    half, top, first = 4 + down, 5 + down, 9 + down
    rows = range(first, first + len(plates))
    cells = {f"{E}{half}": "A/2", f"{E}{top}": "A", f"{I}{top}": "Y~", f"{K}{top}": "Z"}
    cells[f"{F}{half}"] = f"={F}{top}/2"
    cells |= {f"{c}{top}": f"=SUM({c}{first}:{c}{rows[-1]})" for c in (F, J, L)}
    cells |= {f"{c}{first - 2}": text for c, text in ((B, "n"), (C, "b"), (D, "h"), (E, "y"))}
    for r, (b, h) in zip(rows, plates, strict=True):
        p = r - 1
        row = {
            B: r - first + 1,
            C: b,
            D: h,
            E: f"={D}{p}/2+{E}{p}+{D}{r}/2",
            F: f"={C}{r}*{D}{r}",
            G: f"={D}{p}+{G}{p}",
            H: f"={F}{p}+{H}{p}",
            I: f"=(${F}${half}-{H}{r})/{C}{r}",
            J: f"=IF(AND({I}{r}>0,{I}{r}<={D}{r}),{G}{r}+{I}{r},0)",
            K: f'=IF({J}{r}=0,${J}${top}-{E}{r},"Neutral Axis")',
            L: f"=IF({J}{r}=0,ABS({K}{r})*{F}{r},{C}{r}*{I}{r}^2/2+{C}{r}*({D}{r}-{I}{r})^2/2)",
        }
        cells |= {f"{column}{r}": value for column, value in row.items()}
    results = {f"{F}{top}": "area", f"{J}{top}": "plastic_axis", f"{L}{top}": "plastic_modulus"}
    return Sheet(cells, results, [f"{c}{r}" for c in (C, D) for r in rows], plates)


def _listed(cells, results, first_row, entries, label="A", value="B", unit="C"):
    for r, (text, formula, shown_in, quantity) in enumerate(entries, first_row):
        cells |= {f"{label}{r}": text, f"{value}{r}": formula, f"{unit}{r}": shown_in}
        if quantity:
            results[f"{value}{r}"] = quantity


def german_table(rng, plates=None):
    """Bottom-up, elastic and plastic, with results in cm and a stress check."""
    plates = plates or girder_plates(rng)
    end = 3 + len(plates)
    headers = ("Teil", "Breite [mm]", "Höhe [mm]", "z unten", "A", "z", "A·z", "Eigen", "Steiner")
    cells, results = {f"{letter(n)}3": text for n, text in enumerate(headers, 1)}, {}
    for r, (b, h) in enumerate(plates, 4):
        row = (
            *(f"Blech {r - 3}", b, h, f"=D{r - 1}+C{r - 1}" if r > 4 else 0, f"=B{r}*C{r}"),
            *(f"=D{r}+C{r}/2", f"=E{r}*F{r}", f"=B{r}*C{r}^3/12", f"=E{r}*(F{r}-$B$15)^2"),
            f"=MAX(0,MIN(C{r},(SUM($E$4:$E${end})/2-SUM(E$3:E{r - 1}))/B{r}))",
            f"=B{r}*J{r}*($B$19-D{r}-J{r}/2)+B{r}*(C{r}-J{r})*(D{r}+(C{r}+J{r})/2-$B$19)",
        )
        cells |= {f"{letter(n)}{r}": value for n, value in enumerate(row, 1)}
    entries = (
        ("Gesamthöhe", f"=SUM(C4:C{end})", "mm", None),
        ("Fläche", f"=SUM(E4:E{end})/100", "cm²", "area"),
        ("Schwerpunkt", f"=SUM(G4:G{end})/SUM(E4:E{end})", "mm", "centroid"),
        ("Trägheitsmoment", f"=(SUM(H4:H{end})+SUM(I4:I{end}))/10^4", "cm⁴", "second_moment"),
        ("Wel unten", "=B16/(B15/10)", "cm³", "elastic_modulus_bottom"),
        ("Wel oben", "=B16/((B13-B15)/10)", "cm³", "elastic_modulus_top"),
        ("Plastische Nulllinie", f"=SUM(J4:J{end})", "mm", "plastic_axis"),
        ("Wpl", f"=SUM(K4:K{end})/1000", "cm³", "plastic_modulus"),
        ("Moment", rng.randrange(200, 900), "kNm", None),
        ("Spannung", "=B21*1000/MIN(B17,B18)", "N/mm²", None),
    )
    _listed(cells, results, 13, entries)
    return Sheet(cells, results, [f"{c}{r}" for c in "BC" for r in range(4, end + 1)], plates[::-1])


def french_across(rng, plates=None):
    """A column for each plate."""
    plates = plates or girder_plates(rng)
    end = letter(1 + len(plates))
    names = ("Largeur (mm)", "Hauteur (mm)", "Aire", "Position", "Écart", "Inertie transportée")
    cells, results = {f"A{r}": text for r, text in enumerate(names, 3)}, {}
    for n, (b, h) in enumerate(plates, 2):
        c = letter(n)
        column = (
            *(f"Plat {n - 1}", b, h, f"={c}3*{c}4", f"=SUM($B4:{c}4)-{c}4/2", f"={c}6-$B$11"),
            f"={c}3*{c}4^3/12+{c}5*{c}7^2",
        )
        cells |= {f"{c}{r}": value for r, value in enumerate(column, 2)}
    entries = (
        ("Aire totale", f"=SUM(B5:{end}5)", "mm2", "area"),
        ("Centre de gravité", f"=SUMPRODUCT(B5:{end}5,B6:{end}6)/B10", "mm", "centroid"),
        ("Inertie", f"=SUM(B8:{end}8)", "mm4", "second_moment"),
        ("Module sup", "=B12/B11", "mm3", "elastic_modulus_top"),
        ("Module inf", f"=B12/(SUM(B4:{end}4)-B11)", "mm3", "elastic_modulus_bottom"),
    )
    _listed(cells, results, 10, entries)
    sizes = [f"{letter(n + 2)}{r}" for r in (3, 4) for n in range(len(plates))]
    return Sheet(cells, results, sizes, plates)


def spanish_placed(rng):
    """A box in no order, placed by typed levels, with a count of two for the webs."""
    (b1, t1), (tw, hw), (b2, t2) = girder_plates(rng, 3)
    parts = [(1, b1, t1, t1 / 2), (2, tw, hw, t1 + hw / 2), (1, b2, t2, t1 + hw + t2 / 2)]
    parts.append((2, 100, 10, t1 + 0.35 * hw))
    rng.shuffle(parts)
    headers = ("Cantidad", "Ancho", "Alto", "y", "Área", "A·y", "A·y²", "Io")
    cells, results = {f"{letter(n)}2": text for n, text in enumerate(headers, 2)}, {}
    for r, part in enumerate(parts, 3):
        row = (*part, f"=B{r}*C{r}*D{r}", f"=F{r}*E{r}", f"=G{r}*E{r}", f"=B{r}*C{r}*D{r}^3/12")
        cells |= {f"{letter(n)}{r}": value for n, value in enumerate(row, 2)}
    cells |= {f"{c}7": f"=SUM({c}3:{c}6)" for c in "FGHI"}
    entries = (
        ("Eje neutro", "=G7/F7", "mm", "centroid"),
        ("Inercia", "=H7+I7-F7*B9^2", "mm4", "second_moment"),
        ("Módulo inferior", "=B10/B9", "mm3", "elastic_modulus_bottom"),
    )
    _listed(cells, results, 9, entries)
    sizes = [f"{c}{r}" for c in "CD" for r in range(3, 7)]
    return Sheet(cells, results | {"F7": "area"}, sizes)


def named_girder(rng, plates=None):
    """A label, a value and a unit on each line."""
    plates = plates or girder_plates(rng, 3)
    (b1, t1), (tw, hw), (b2, t2) = plates
    inertia = "=B2*B3^3/12+B9*(B14-B3/2)^2+B4*B5^3/12+B10*(B14-B3-B5/2)^2"
    axis = "=IF(B9>B12/2,B12/2/B2,IF(B11>B12/2,B13-B12/2/B6,B3+(B12/2-B9)/B4))"
    entries = (
        ("Top flange width", b1, "mm", None),
        ("Top flange thickness", t1, "mm", None),
        ("Web thickness", tw, "mm", None),
        ("Web height", hw, "mm", None),
        ("Bottom flange width", b2, "mm", None),
        ("Bottom flange thickness", t2, "mm", None),
        ("Yield strength", 355, "MPa", None),
        ("Top flange area", "=B2*B3", "mm²", None),
        ("Web area", "=B4*B5", "mm²", None),
        ("Bottom flange area", "=B6*B7", "mm²", None),
        ("Area", "=B9+B10+B11", "mm²", "area"),
        ("Depth", "=B3+B5+B7", "mm", None),
        ("Centroid from top", "=(B9*B3/2+B10*(B3+B5/2)+B11*(B13-B7/2))/B12", "mm", "centroid"),
        ("Ix", inertia + "+B6*B7^3/12+B11*(B13-B7/2-B14)^2", "mm⁴", "second_moment"),
        ("Sx top", "=B15/B14", "mm³", "elastic_modulus_top"),
        ("Sx bottom", "=B15/(B13-B14)", "mm³", "elastic_modulus_bottom"),
        ("PNA from top", axis, "mm", "plastic_axis"),
        ("Top flange", "=B2*(B18^2-(B18-B3)*ABS(B18-B3))/2", "mm³", None),
        ("Web", "=B4*((B18-B3)*ABS(B18-B3)-(B18-B3-B5)*ABS(B18-B3-B5))/2", "mm³", None),
        ("Bottom flange", "=B6*((B13-B18)^2+(B18-B3-B5)*ABS(B18-B3-B5))/2", "mm³", None),
        ("Zx", "=SUM(B19:B21)", "mm³", "plastic_modulus"),
        ("Mp", "=B22*B8/10^6", "kNm", None),
    )
    cells, results = {}, {}
    _listed(cells, results, 2, entries)
    return Sheet(cells, results, [f"B{r}" for r in range(2, 8)], plates)


def symmetric_i(rng):
    """In inches, from the overall depth, with each property in one formula."""
    d, b = rng.randrange(12, 48), rng.randrange(6, 18)
    tf, tw = rng.choice((0.5, 0.75, 0.875, 1.25)), rng.choice((0.3125, 0.375, 0.4375))
    entries = (
        *((name, size, "in", None) for name, size in (("d", d), ("bf", b), ("tf", tf), ("tw", tw))),
        ("h", "=C3-2*C5", "in", None),
        ("A", "=2*C4*C5+C7*C6", "in^2", "area"),
        ("Ix", "=(C4*C3^3-(C4-C6)*C7^3)/12", "in^4", "second_moment"),
        ("Sx", "=C9/(C3/2)", "in^3", "elastic_modulus_top"),
        ("Zx", "=C4*C5*(C3-C5)+C6*C7^2/4", "in^3", "plastic_modulus"),
        ("rx", "=SQRT(C9/C8)", "in", "radius_of_gyration"),
    )
    cells, results = {}, {}
    _listed(cells, results, 3, entries, "B", "C", "D")
    return Sheet(cells, results, ["C3", "C4", "C5", "C6"], [(b, tf), (tw, d - 2 * tf), (b, tf)])


def wordless(rng, plates=None):
    """No word anywhere, and the sizes on another sheet."""
    plates = plates or girder_plates(rng)
    end, cells = 1 + len(plates), {}
    for r, (b, h) in enumerate(plates, 2):
        cells |= {f"Data!A{r}": h, f"Data!B{r}": b}
        row = (
            *(f"=Data!A{r}", f"=Data!B{r}", f"=A{r}*B{r}", f"=SUM(A$2:A{r})-A{r}/2"),
            f"=C{r}*(A{r}^2/12+(D{r}-$B$11)^2)",
        )
        cells |= {f"{letter(n)}{r}": value for n, value in enumerate(row, 1)}
    cells |= {
        "B10": f"=SUM(C2:C{end})",
        "B11": f"=SUMPRODUCT(C2:C{end},D2:D{end})/B10",
        "B12": f"=SUM(E2:E{end})",
        "B13": f"=B12/(SUM(A2:A{end})-B11)",
    }
    names = ("area", "centroid", "second_moment", "elastic_modulus_bottom")
    results = {f"B{r}": name for r, name in enumerate(names, 10)}
    return Sheet(cells, results, [], plates)


LAYOUTS = (paper, german_table, french_across, spanish_placed, named_girder, symmetric_i, wordless)
