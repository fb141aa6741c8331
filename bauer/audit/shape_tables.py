"""Tables of shapes: a row per shape, with its dimensions and its tabulated properties.

Headers say which columns are dimensions. What every other column holds is told by its values.
"""

import math
import statistics
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from itertools import product

from bauer import shapes
from bauer.audit.report import Checked, Finding, FoundSection, NotChecked, Report
from bauer.audit.reporting.wording import ranges_of, should_be
from bauer.audit.shape_headers import POWERS, Labels, Meaning, labels_of, mislabelled
from bauer.engine.properties import Result, analyse
from bauer.errors import BauerError
from bauer.inputs.cell_values import length_of
from bauer.inputs.dimensions import dimension_of
from bauer.inputs.lengths import marks_shown
from bauer.section.section import Section
from bauer.spreadsheet.book import Address, Book, column_letters

MAX_ROWS = 5000
_HEADER_ROWS, _LEAST_ROWS, _SAMPLE = 60, 3, 24
_FITS = 0.012  # a column is a property if half its rows are this close, beyond their rounding
_LEAST_SLACK = 0.005  # what a 10 mm flange, printed to 0.1 mm, can be out by
_KINDS: tuple[tuple[str, str, str, Callable[..., Section]], ...] = (  # needed, and optional
    ("I-sections", "h b tf tw", "r r_toe flange_angle", shapes.i_section),
    ("channels", "h b tf tw", "r r_toe flange_angle", shapes.channel),
    ("tees", "h b tf tw", "r r_toe flange_angle", shapes.tee),
    ("angles", "h b t", "r r_toe", shapes.angle),
    ("rectangular hollows", "h b t", "r", shapes.rectangular_hollow),
    ("tubes", "d t", "", shapes.circular_hollow),
)

Numbers = dict[int, dict[int, float]]  # by column, then by row
Results = dict[int, dict[str, Result]]  # by row, then by axis


def check_shape_tables(
    book: Book, values: Mapping[Address, object], sheets: list[str]
) -> Iterator[Report]:
    by_sheet: dict[str, dict[Address, object]] = defaultdict(dict)
    for cell, value in values.items():
        by_sheet[cell.sheet][cell] = value
    for sheet in sheets:
        if header := _header(by_sheet[sheet]):
            body = {cell: value for cell, value in by_sheet[sheet].items() if cell.row > header[0]}
            labels = labels_of(by_sheet[sheet], header[0])
            if report := _checked(book, sheet, header[1], body, labels):
                yield report


def _header(cells: dict[Address, object]) -> tuple[int, dict[str, int]] | None:
    rows: dict[int, dict[str, int]] = defaultdict(dict)
    for cell, value in sorted(cells.items()):
        if cell.row <= _HEADER_ROWS and isinstance(value, str) and (key := dimension_of(value)):
            rows[cell.row].setdefault(key, cell.column)
    for row, found in sorted(rows.items(), key=lambda each: -len(each[1])):
        found = {"h": found["d"], **found} if "d" in found and "b" in found else found
        if any(set(needed.split()) <= found.keys() for _, needed, _, _ in _KINDS):
            return row, found
    return None


def _numbers(book: Book, cells: dict[Address, object]) -> Numbers:
    columns: dict[int, dict[int, object]] = defaultdict(dict)
    for cell, value in cells.items():
        columns[cell.column][cell.row] = value
    shown = {
        c: marks_shown(v for v in column.values() if isinstance(v, str))
        for c, column in columns.items()
    }
    everywhere = set().union(*shown.values())
    numbers: Numbers = defaultdict(dict)
    for c, column in columns.items():
        # 8,200 alone is settled by the other columns, if they all agree.
        marks = shown[c] or everywhere
        for row, value in column.items():
            with suppress(BauerError):
                mark = next(iter(marks)) if len(marks) == 1 else None
                numbers[c][row] = length_of(value, "", "", mark, book.delimiter != ";").value
    return numbers


def _checked(
    book: Book, sheet: str, dimensions: dict[str, int], cells: dict[Address, object], labels: Labels
) -> Report | None:
    numbers = _numbers(book, cells)
    others = {c: column for c, column in numbers.items() if c not in dimensions.values()}
    tried = []
    for kind in (kind for kind in _KINDS if set(kind[1].split()) <= dimensions.keys()):
        rows = sorted(set.intersection(*(set(numbers[dimensions[key]]) for key in kind[1].split())))
        sample = _results(kind, dimensions, numbers, rows[:: max(1, len(rows) // _SAMPLE)], {})
        meanings = {c: m for c, column in others.items() if (m := _meaning(column, sample))}
        tried.append(
            (len(meanings), -sum(m.misfit for m in meanings.values()), kind, rows, meanings)
        )
    count, _, kind, rows, meanings = max(tried, key=lambda each: each[:2])
    read = ", ".join(f"{column_letters(c)} as {m}" for c, m in sorted(meanings.items()))
    if not count:
        return None
    reasons = dict.fromkeys(rows[MAX_ROWS:], f"Past the limit of {MAX_ROWS:,} rows.")
    results = _results(kind, dimensions, numbers, rows[:MAX_ROWS], reasons)
    across = {axis: numbers[dimensions.get(key, 0)] for axis, key in ("xh", "yb")}
    checked = [
        check
        for c, meaning in meanings.items()
        for check in _column(sheet, c, numbers[c], meaning, results, across[meaning.axis])
    ]
    checked.sort(key=lambda pair: pair[0])
    done = {cell for cell, _ in checked}
    filled = {
        cell.row for cell in cells if cell.column in meanings and cell.row in numbers[cell.column]
    }
    reasons |= dict.fromkeys(filled - set(rows), "A dimension is missing, or is not a number.")
    left: dict[str, list[Address]] = defaultdict(list)
    for cell in (
        cell for cell in cells if cell not in done and cell.column not in dimensions.values()
    ):
        if cell.column in meanings and (cell.row in reasons or cell.row in results):
            left[reasons.get(cell.row, "Not a number.")].append(cell)
        elif cell.row in results and cell.row in numbers[cell.column]:
            left["These columns do not match A, I, S or Z from the dimensions."].append(cell)
    sizes = [Address(sheet, row, dimensions[key]) for row in results for key in kind[1].split()]
    return Report(
        str(book.path),
        (
            FoundSection(
                sheet,
                ranges_of(sizes, sheet),
                f"a table of {len(results):,} shapes that fit best as {kind[0]},"
                f" with column {read}",
                None,
                (),
            ),
        ),
        tuple(check for _, check in checked),
        (
            *mislabelled(sheet, labels, meanings, dimensions[kind[1].split()[0]]),
            *_findings(checked),
        ),
        tuple(NotChecked(sheet, ranges_of(found, sheet), reason) for reason, found in left.items()),
    )


def _results(
    kind: tuple[str, str, str, Callable[..., Section]],
    dimensions: dict[str, int],
    numbers: Numbers,
    rows: list[int],
    reasons: dict[int, str],
) -> Results:
    results = {}
    for row in rows:
        given = {key: numbers[c][row] for key, c in dimensions.items() if row in numbers[c]}
        if "k" in given and "tf" in given:
            given.setdefault("r", given["k"] - given["tf"])
        try:
            section = kind[3](
                **{key: given[key] for key in f"{kind[1]} {kind[2]}".split() if key in given}
            )
            results[row] = {axis: analyse(section, axis) for axis in "xy"}
        except BauerError as error:
            reasons[row] = f"The dimensions are not those of a shape: {error}."
    return results


def _value(result: Result, quantity: str) -> float:
    if quantity == "elastic_modulus":
        return min(result.elastic_modulus_top, result.elastic_modulus_bottom)
    return float(getattr(result, quantity))


def _meaning(column: dict[int, float], results: Results) -> Meaning | None:
    rows = [row for row in results if column.get(row, 0) > 0]
    if len(rows) < _LEAST_ROWS or len({column[row] for row in rows}) < _LEAST_ROWS:
        return None
    found = []
    for quantity, axis in product(POWERS, "xy"):
        ratios = [column[row] / _value(results[row][axis], quantity) for row in rows]
        factor = 10.0 ** round(math.log10(statistics.median(ratios)))
        found.append(
            Meaning(statistics.median(abs(r / factor - 1) for r in ratios), quantity, axis, factor)
        )
    best = min(found)
    return best if best.misfit < _FITS else None


def _column(
    sheet: str,
    c: int,
    column: dict[int, float],
    meaning: Meaning,
    results: Results,
    across: dict[int, float],
) -> Iterator[tuple[Address, Checked]]:
    """Allows for the digits printed, and for the scatter that rounded dimensions give the rest."""
    rows = [row for row in results if row in column]
    right = {
        row: _value(results[row][meaning.axis], meaning.quantity) * meaning.factor for row in rows
    }
    digits = {row: Decimal(f"{column[row]:.12g}").normalize() for row in rows}
    usual = statistics.median_high(len(d.as_tuple().digits) for d in digits.values())
    finest = min(int(d.as_tuple().exponent) for d in digits.values())
    beyond = {
        row: max(
            0.0,
            abs(column[row] - right[row])
            - 10.0 ** max(finest, digits[row].adjusted() + 1 - usual) / 2,
        )
        / right[row]
        for row in rows
    }
    scatter = sorted(beyond.values())[int(0.8 * (len(rows) - 1))]
    slack = min(max(_LEAST_SLACK, 8 * scatter), 3 * _FITS)
    for row in rows:
        result, name = results[row][meaning.axis], meaning.quantity
        if name == "elastic_modulus":
            name += (
                "_top"
                if result.elastic_modulus_top <= result.elastic_modulus_bottom * (1 + 1e-9)
                else "_bottom"
            )
        cell, size = Address(sheet, row, c), across.get(row, 0)
        # A size such as 10.3 in is rounded, and I goes with its cube.
        is_rounded = size % 1 and float(f"{size:.3g}") == size
        rounding = 10 ** (math.floor(math.log10(size)) - 2) / 2 / size if is_rounded else 0
        allowed = slack + (POWERS[meaning.quantity] - 1) * rounding
        yield (
            cell,
            Checked(sheet, cell.cell, name, column[row], right[row], beyond[row] <= allowed, 0),
        )


def _findings(checked: list[tuple[Address, Checked]]) -> Iterator[Finding]:
    by_row: dict[int, list[Checked]] = defaultdict(list)
    for cell, check in checked:
        if not check.agrees:
            by_row[cell.row].append(check)
    for check, *others in by_row.values():
        percent = 100 * ((check.found or 0) / check.expected - 1)
        message = (
            f"By this row's dimensions, the {check.quantity.replace('_', ' ')}"
            f" {should_be(check.found, check.expected)}:"
            f" {abs(percent):.1f}% {'high' if percent > 0 else 'low'}."
        )
        if others:
            message += f" Also out: {', '.join(o.cell for o in others)}. Check the dimensions."
        yield Finding(
            *(check.sheet, check.cell, "wrong", "wrong-value", message),
            cells=tuple(each.cell for each in (check, *others)),
            found=check.found,
            expected=check.expected,
            result=check.cell,
            error_percent=percent,
            unsafe=percent > 0,
        )
