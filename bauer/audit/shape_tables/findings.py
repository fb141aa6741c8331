"""Put what was found in a table into words."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bauer.audit.report import Checked, Figure, Finding, FoundSection, NotChecked, Report
from bauer.audit.shape_tables.columns import Columns, Meaning, Reading
from bauer.audit.shape_tables.families import QUANTITIES, Quantity
from bauer.audit.shape_tables.headers import Header
from bauer.audit.shape_tables.judging import AGREES, Fault, Judge
from bauer.audit.shape_tables.search import readings_of
from bauer.audit.shape_tables.tables import Table
from bauer.audit.wording import ELASTIC, PLASTIC, POWERS, TITLES, amount, ranges_of, should_be
from bauer.units import MILLIMETRES_IN

_SAYS = {
    PLASTIC: r"pl[aá]sti(?!c prop)|\b[wzs] ?[xyz]?[ ,]?pl|\bzp",
    ELASTIC: r"[eé]l[aá]sti(?!c prop)|\b[wzs] ?[xyz]?[ ,]?el",
}
_DETAILS = {"r": "radius", "toe": "second radius", "slope": "flange slope", "gap": "gap"}
_STRANGE = "These rows do not follow from their sizes, as shapes of this kind."
_DOUBTFUL = f"These are over {AGREES:.1%} out, but rounding, a radius or a slope may be why."
_UNREAD = "These columns do not match A, I, S or Z from the sizes."


def reports_on(table: Table, path: str) -> list[Report]:
    with np.errstate(all="ignore"):
        columns = Columns(table)
        readings = readings_of(columns)
        # Headers are held against the largest family alone, before any row is judged.
        findings = {readings[0]: list(_mislabelled(table, readings[0]))} if readings else {}
        judges = [Judge(columns, each) for each in sorted(readings, key=lambda r: r.rows[0])]
        judge_of = {row: judge for judge in judges for row in judge.rows}
        faults = sorted(fault for judge in judges for fault in judge.faults())
        for run in _runs(faults):
            judge = judge_of[run[0].row]
            findings.setdefault(judge.reading, []).append(_finding(table, judge, run))
        wrong = {(fault.row, c) for fault in faults for c in fault.columns}
        reports = {judge.reading: _report(table, judge, wrong, path) for judge in judges}
        return [replace(r, findings=tuple(findings.get(key, ()))) for key, r in reports.items()]


def _report(table: Table, judge: Judge, wrong: set[tuple[int, int]], path: str) -> Report:
    sheet, reading, checked, left = table.sheet, judge.reading, [], defaultdict(list)
    for n, row in enumerate(reading.rows):
        lines = (each[n].tolist() for each in (judge.found, judge.expected, judge.errors))
        for (c, meaning), found, right, error in zip(reading.meanings.items(), *lines, strict=True):
            cell, agrees = table.address(row, c), abs(error) <= AGREES
            if agrees or (error > -1 and ((row, c) in wrong or meaning.misfit == math.inf)):
                name = _name(meaning, judge, n)
                checked.append(Checked(sheet, cell.cell, name, found, right, agrees, 0))
            elif found > 0:
                left[_DOUBTFUL if judge.is_explained[n] else _STRANGE].append(cell)
    used = {*reading.meanings, *reading.size_columns}
    for c, column in enumerate(table.columns):
        header, values = column.header, column.values
        if c not in used and header.powers - {1} and not (header.is_other or header.is_size):
            left[_UNREAD] += [table.address(row, c) for row in reading.rows if values[row] > 0]
    rest = (NotChecked(sheet, ranges_of(cells, sheet), why) for why, cells in left.items() if cells)
    return Report(path, (_section(table, judge),), tuple(checked), not_checked=tuple(rest))


def _name(meaning: Meaning, judge: Judge, n: int) -> str:
    name, axis, edge = QUANTITIES[meaning.quantity]
    if name == ELASTIC and not edge:  # the lesser of the two
        top = judge.values[n, QUANTITIES.index(Quantity(name, axis, "top"))]
        edge = "bottom" if judge.values[n, meaning.quantity] < top else "top"
    return f"{name}_{edge}" if name == ELASTIC else name


def _title(meaning: Meaning) -> str:
    name, axis, _ = QUANTITIES[meaning.quantity]
    return f"{TITLES[name]} about {axis}" if axis else TITLES[name]


def _sources(table: Table, reading: Reading) -> Iterator[str]:
    for role, (column, times, of) in reading.sources.items():
        if column >= 0:
            offset = f" {'less' if times < 0 else 'plus'} {of}" if of else ""
            yield f"{_DETAILS.get(role, role)} from {table.line(column)}{offset}"
        elif role == "wall" and times < 1:
            yield f"{times:.0%} of that wall"
        elif role in ("r", "slope", "gap") and times:
            yield f"a fitted {_DETAILS[role]}" + (f" of {times:.3g}%" if role == "slope" else "")


def _section(table: Table, judge: Judge) -> FoundSection:
    reading, columns = judge.reading, judge.reading.size_columns
    read = _sources(table, reading)
    held = (
        f"{table.line(c).split()[-1]} {_title(m)}" + (f" × {m.factor:.4g}" if m.factor != 1 else "")
        for c, m in sorted(reading.meanings.items())
    )
    # Draw a row whose sizes make a shape, and of those the one that agrees best.
    merits = 9 * np.isfinite(judge.expected).sum(1) + (np.abs(judge.errors) <= AGREES).sum(1)
    n = int(merits.argmax())
    description = (
        f"a table of {len(reading.rows):,} {judge.family.name}, with {', '.join(read)};"
        f" {', '.join(held)}; drawn as at {table.address(reading.rows[n], columns[0]).cell}"
    )
    figures = tuple(
        Figure(tuple(p for edge in loop for p in edge.points(6)), "hole" if k else "solid")
        for part in judge.family.build(judge.sizes[n]).parts
        for k, loop in enumerate(part.outline)
    )
    sizes = ranges_of((table.address(row, c) for row in reading.rows for c in columns), table.sheet)
    return FoundSection(table.sheet, sizes, "table", description, figures=figures)


def _runs(faults: list[Fault]) -> list[list[Fault]]:
    """Neighbours that are out in the same columns, or shifted alike, have one cause."""
    runs: list[list[Fault]] = []
    for fault in faults:
        if runs and _follows(runs[-1][-1], fault):
            runs[-1].append(fault)
        else:
            runs.append([fault])
    return runs


def _follows(last: Fault, fault: Fault) -> bool:
    is_alike = last.columns == fault.columns or min(last.twin, fault.twin) >= 0
    return is_alike and last.row + 1 == fault.row and last.size == fault.size


def _finding(table: Table, judge: Judge, run: list[Fault]) -> Finding:
    row, columns, size, right_size, twin = run[0]
    n = judge.rows.index(row)
    k = max(map(judge.columns.index, columns), key=lambda k: abs(judge.errors[n, k]))
    column, meaning, error = judge.columns[k], judge.meanings[k], float(judge.errors[n, k])
    found, right = float(judge.found[n, k]), float(judge.expected[n, k])
    cell = result = table.address(row, column)
    cells = [table.address(f.row, c) for f in run for c in (f.size, *f.columns) if c >= 0]
    sizes = ", ".join(f"{role} = {amount(judge.sizes[n][role])}" for role in judge.family.roles)
    rounded, agreeing = float(f"{right:.4g}"), (np.abs(judge.errors[:, k]) <= AGREES).sum()
    message = (
        f"By this shape's sizes, the {_title(meaning)} {should_be(found, rounded)}:"
        f" {abs(error):.1%} {'high' if error > 0 else 'low'}."
    )
    proof = (
        f"The sizes {sizes} give {amount(rounded)} for {result.cell}. The same working, as for"
        f" {judge.family.name}, fits {agreeing} other values in {table.line(column)}."
    )
    if size >= 0:
        cell, found, right = cells[0], table.columns[size].values[row], right_size
        message = f"This size is {amount(found)}, but the shape's properties need {amount(right)}."
        proof = proof if error > -1 else f"No shape has {sizes}."
        proof += f" With {amount(right)} in {cell.cell}, the shape's properties agree."
    elif twin >= 0:
        proof += f" These values all suit the shape at {table.address(twin, column).cell}."
    else:
        proof += judge.slip(n, k)
    if others := set(cells) - {cell}:
        message += f" Also out: {ranges_of(others, table.sheet)}."
    return Finding(
        sheet=table.sheet,
        cell=cell.cell,
        severity="wrong",
        kind="wrong-value",
        message=message,
        cells=tuple(dict.fromkeys(each.cell for each in (cell, *cells))),
        found=found,
        expected=right,
        result=result.cell,
        error_percent=100 * error if error > -1 else None,
        unsafe=error > 0 if error > -1 and POWERS[meaning.name] > 1 else None,
        proof=proof,
    )


def _mislabelled(table: Table, reading: Reading) -> Iterator[Finding]:
    """Headers that contradict their columns. One that names the other modulus is held to it."""
    headers = [column.header for column in table.columns]
    held = {
        c: m for c, m in reading.meanings.items() if m.misfit < 0.01 and not headers[c].is_altered
    }
    scales = _unstated_scales(headers, reading, held)
    called_x = [c for c in held if headers[c].symbols & {"ix", "sx", "zx", "wx"}]
    has_a_true_x = any(QUANTITIES[held[c].quantity].axis == "x" for c in called_x)
    for c, meaning in held.items():
        name, axis, _ = QUANTITIES[meaning.quantity]
        says = [each for each, pattern in _SAYS.items() if re.search(pattern, headers[c].text)]
        # S and Z swap between countries, but no country uses both for one thing.
        moduli = (s for s in headers[c].symbols if re.match("[sz][xyz]*$", s))
        pair = {("z" if s[0] == "s" else "s") + s[1:] for s in moduli}
        twins = [
            o for o, m in held.items() if o < c and m.is_like(meaning) and pair & headers[o].symbols
        ]
        if name in _SAYS and len(says) == 1 and name not in says:
            reason, other = "its header names the other modulus", Quantity(says[0], axis)
            reading.meanings[c] = Meaning(
                QUANTITIES.index(other), meaning.factor, other.name, misfit=math.inf, credit=0
            )
        elif twins:
            reason = f"so does {table.line(twins[0])}. One should hold the other modulus"
            del reading.meanings[c]
        elif c in called_x and axis == "y" and has_a_true_x and "tf" in reading.family.roles:
            reason = "its header says x"
        elif c in scales and len(scales) < 3:  # more than that, and a title may give the factors
            stated = f"{headers[c].unit}{headers[c].unit_power}"
            reason = f"in {stated} its values are {scales[c]:g} times what they should be"
        else:
            continue
        cells = tuple(table.address(row, c).cell for row in (-1, *reading.rows))
        message = f"This {table.line(c).split()[0]} holds the {_title(meaning)}, but {reason}."
        proof = f"Most of its values are within 1% of the {_title(meaning)} from their sizes"
        proof += f", times {meaning.factor:.4g}." if meaning.factor != 1 else "."
        yield Finding(table.sheet, cells[0], "wrong", "wrong-value", message, cells, proof=proof)


def _unstated_scales(
    headers: list[Header], reading: Reading, held: dict[int, Meaning]
) -> dict[int, float]:
    """The factor by which a column is out in its header's unit, where the header gives none."""
    unit = max((headers[c].unit for c in reading.size_columns), key=lambda u: (u == "mm", u))
    scales = {}
    for c, meaning in held.items():
        header, power = headers[c], POWERS[meaning.name]
        if unit and header.unit_power == power > 1 and not re.search(r"10|\de|e[+\d]", header.text):
            scales[c] = (
                meaning.factor * (MILLIMETRES_IN[header.unit] / MILLIMETRES_IN[unit]) ** power
            )
    return {c: scale for c, scale in scales.items() if round(scale, 6) != 1}
