"""A row of results for each section of a schedule."""

import re
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bauer.amounts import Amount, yield_strength
from bauer.batch.stacks import analyse_plain
from bauer.codes import code_named
from bauer.codes.classes import TOO_SLENDER
from bauer.design.composite import Composite
from bauer.design.moment import Moments, moment
from bauer.engine.notes import OF_THE_TABLE, UNUSUAL
from bauer.engine.properties import analyse
from bauer.engine.result import ON_THE_SHEET, QUANTITIES, Quantity, Result
from bauer.engine.stacks import Array
from bauer.errors import BauerError, BauerWarning, InputError, warn
from bauer.inputs.columns import Choices
from bauer.inputs.headers import STRENGTHS
from bauer.inputs.schedule.find import of_frame
from bauer.inputs.schedule.layouts import PLATES
from bauer.inputs.schedule.sections import Sections
from bauer.quantities import MOMENT
from bauer.section.section import Section
from bauer.sizes import Axis, axes_of, degrees_in
from bauer.steel_grades import grade_named
from bauer.typed.assembly import FLUSH_WEBS
from bauer.units import SYSTEMS

Progress = Callable[[Sequence[int], str], Iterable[int]]

_COLUMNS = ["fy", *(quantity.name for quantity in QUANTITIES), "design_resistance"]
_ALWAYS = [q.name for q in ON_THE_SHEET if q.kind is not MOMENT]  # others only if a row has them
_OF_NO_AXIS = ("fy", "area", "mass_per_length", *(q.name for q in QUANTITIES if not q.formula))
_RESISTANCE = Quantity("design_resistance", "Design resistance", "Md", MOMENT)
_MOST_WARNINGS = 5
# Notes are worded for one section, and these clauses name options that batch does not have.
_OTHER_COMMANDS_ADVICE = re.compile(r" --hogging [^.]*\.|: --interaction [^.]*")


class Asked(NamedTuple):
    torsion: bool
    code: str | None


class _Outcome(NamedTuple):
    """What became of one section."""

    values: list[float] | float = np.nan
    units: str = ""
    notes: str = ""
    read_as: str = ""
    doubts: str = ""
    section_class: str = ""
    error: BauerError | None = None


class _Outcomes(NamedTuple):
    """What became of every section, as arrays that are filled in."""

    values: Array  # a row for each of _COLUMNS
    units: NDArray[Any]
    notes: NDArray[Any]
    read_as: NDArray[Any]
    doubts: NDArray[Any]
    classes: NDArray[Any]
    errors: NDArray[Any]


def analyse_many(
    frame: pd.DataFrame,
    axis: Axis = "x",
    *,
    units: str | None = None,
    fy: Amount | None = None,
    columns: Sequence[str] | None = None,
    decimal: str | None = None,
    mapping: Mapping[str, str] | None = None,
    ignore: Sequence[str] | None = None,
    torsion: bool = False,
    code: str | None = None,
) -> pd.DataFrame:
    """A row for each section of a schedule: its own columns, the results, and `error`.

    The schedule is any that `bauer batch` reads. `fy` serves the rows that have none, or replaces
    one that they all share. `mapping` says what a header means, as in {"Doubler": "top plate"},
    and `ignore` lists the columns to pass over.
    """
    schedule = of_frame(frame, Choices.of(columns, mapping, ignore))
    return results_of(Sections(schedule, units, fy, decimal), axis, Asked(torsion, code))


def results_of(
    sections: Sections, axis: Axis, asked: Asked, progress: Progress = lambda items, _: items
) -> pd.DataFrame:
    """For "both", each result has two columns, whose names end in _x and _y."""
    if axis not in ("x", "y", "both", "major", "minor"):
        degrees_in(axis)  # for its message
    if asked.code:
        code_named(asked.code)  # for its message
    found = _about(sections, axes_of(axis)[0], asked, progress)
    if axis == "both":
        with warnings.catch_warnings(action="ignore"):  # they would repeat those about x
            about_y = _about(sections, "y", asked._replace(torsion=False), progress)
        found = _side_by_side(found, about_y)
    own = _own_columns(sections, list(found))
    return pd.concat([own, pd.DataFrame(found, index=own.index)], axis=1)


def quantity_in(column: object) -> Quantity | None:
    """The quantity that a column of results holds."""
    name = re.sub("_[xy]$", "", str(column))
    return next(
        (quantity for quantity in (*QUANTITIES, _RESISTANCE) if quantity.name == name), None
    )


def _side_by_side(x: dict[str, Any], y: dict[str, Any]) -> dict[str, Any]:
    names = [n for n in (*_COLUMNS, "section_class") if n in x | y and n not in _OF_NO_AXIS]
    shared = {name: x[name] for name in _OF_NO_AXIS if name in x}
    results = {f"{name}_x": x.get(name, np.nan) for name in names}
    results |= {f"{name}_y": y.get(name, np.nan) for name in names}
    words = {name: texts for name, texts in (x | y).items() if name not in (*_COLUMNS, *names)}
    words |= {name: x[name] for name in ("units", "read_as")}
    if "notes" in x and "notes" in y:
        words["notes"] = list(map(_notes_about_both, x["notes"], y["notes"]))
    return shared | results | words | {"error": np.where(x["error"] == "", y["error"], x["error"])}


def _notes_about_both(x: str, y: str) -> str:
    return f"About x: {x} About y: {y}" if x and y and x != y else x or y


def _about(sections: Sections, axis: Axis, asked: Asked, progress: Progress) -> dict[str, Any]:
    """The columns of results about one axis, by name."""
    count = len(sections.errors)
    found = _Outcomes(
        values=np.full((len(_COLUMNS), count), np.nan),
        units=np.full(count, sections.units, dtype=object),
        notes=np.full(count, "", dtype=object),
        read_as=np.full(count, "", dtype=object),
        doubts=np.full(count, "", dtype=object),
        classes=np.full(count, "", dtype=object),
        errors=sections.errors.copy(),
    )
    if axis in ("x", "y") and not asked.torsion and not asked.code:
        _fill_plain_stacks(found, sections, str(axis))
    _fill_the_rest(found, sections, axis, asked, progress)
    found.units[found.errors != ""] = ""
    _warn_of_doubts(sections, found.doubts)
    _refuse_unclear_fy(sections, found.units)
    _warn_of_notes(sections, found)

    results: dict[str, Any] = {
        name: values
        for name, values in zip(_COLUMNS, found.values, strict=True)
        if name in ("fy", *_ALWAYS) or not np.isnan(values).all()
    }
    if sections.strengths.given is None:  # the schedule's own column records it
        del results["fy"]
    if asked.code:
        results["section_class"] = found.classes
    results["units"] = found.units
    if (found.notes != "").any():
        results["notes"] = found.notes
    read_from = [sections.read_from, *[""] * count][:count]  # said once, in the first row
    return results | {"error": found.errors, "read_as": found.read_as, "read_from": read_from}


def _fill_plain_stacks(found: _Outcomes, sections: Sections, axis: str) -> None:
    for which, b, h, fy in sections.stacks():
        has_area = (b * h).any(1)
        stacks = analyse_plain(b[has_area], h[has_area], fy[has_area], sections.units, axis)
        which = which[has_area]
        for row, name in enumerate(_COLUMNS):
            if name in stacks.values:
                found.values[row, which] = stacks.values[name]
        found.read_as[which], found.notes[which] = stacks.read_as, stacks.notes


def _fill_the_rest(
    found: _Outcomes, sections: Sections, axis: Axis, asked: Asked, progress: Progress
) -> None:
    """One by one. Rows that describe the same section share one analysis."""
    values, units, notes, read_as, doubts, classes, errors = found
    is_left = np.isnan(values[_COLUMNS.index("area")]) & (errors == "")
    known: dict[object, _Outcome] = {}
    for n in progress(np.flatnonzero(is_left).tolist(), "Analysing"):
        if (key := sections.key(n)) not in known:
            known[key] = _outcome(sections, n, axis, asked)
        values[:, n], units[n], notes[n], read_as[n], doubts[n], classes[n], error = known[key]
        errors[n] = f"{sections.place(n, error)}: {error}" if error else ""


def _outcome(sections: Sections, n: int, axis: Axis, asked: Asked) -> _Outcome:
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always", BauerWarning)
        try:
            section = sections.section(n)
            if axis != "x" and FLUSH_WEBS in section.notes:
                raise InputError("about y, it matters where the webs are. Add a column Web spacing")
            result, design = _analysed(section, axis, asked)
        except BauerError as error:
            return _Outcome(error=error.with_traceback(None))
    doubts = [str(each.message) for each in warned]
    notes = [note for note in (design or result).notes if note not in OF_THE_TABLE]
    values = {name: getattr(result, name, None) for name in _COLUMNS}
    values["design_resistance"] = design.design_resistance if design else None
    if not section.is_skew:
        values["principal_angle"] = None
    return _Outcome(
        values=[np.nan if value is None else value for value in values.values()],
        units=result.units,
        notes=_OTHER_COMMANDS_ADVICE.sub("", " ".join(doubts + notes)),
        read_as=section.read_as,
        doubts=" ".join(doubts),
        section_class=(design and design.section_class) or "",
    )


def _analysed(
    section: Section, axis: Axis, asked: Asked
) -> tuple[Result, Moments | Composite | None]:
    if asked.code and not asked.torsion:  # a design holds the properties, all but J and Cw
        design = moment(section, axis, code=asked.code)
        return design._basis.result, design
    result = analyse(section, axis, torsion=asked.torsion)
    return result, moment(section, axis, code=asked.code) if asked.code else None


def _warn_of_doubts(sections: Sections, doubts: NDArray[Any]) -> None:
    doubted = np.flatnonzero(doubts != "").tolist()
    for n in doubted[:_MOST_WARNINGS]:
        warn(f"{sections.place(n)}: {doubts[n]}")
    if len(doubted) > _MOST_WARNINGS:
        warn(f"{len(doubted) - _MOST_WARNINGS:,} more rows have a warning, in the column notes.")


def _refuse_unclear_fy(sections: Sections, units: NDArray[Any]) -> None:
    fy = sections.strengths.given
    if not fy or (isinstance(fy, str) and grade_named(fy)):
        return
    is_bare = yield_strength(fy, "mm") == yield_strength(fy, "in")
    if is_bare and set(SYSTEMS) <= set(units):
        n = int(np.argmax(units == "in"))
        raise InputError(
            f"{sections.place(n)}: this section is in inches and others are in mm, so --fy may be"
            " ksi or MPa. Give its unit, as in 355MPa or 50ksi"
        )


def _warn_of_notes(sections: Sections, found: _Outcomes) -> None:
    noted = np.flatnonzero(found.notes != "").tolist()
    if odd := [n for n in noted if UNUSUAL in found.notes[n]]:
        stress = SYSTEMS[found.units[odd[0]]].stress
        more = f" So is that of {len(odd) - 1:,} more." if len(odd) > 1 else ""
        warn(f"{sections.place(odd[0])}: this section's fy, in {stress}, {UNUSUAL}{more}")
    if slender := [n for n in noted if TOO_SLENDER in found.notes[n]]:
        which = f"and {len(slender) - 1:,} more are" if len(slender) > 1 else "is"
        warn(
            f"{sections.place(slender[0])}: the section in this row {which} too slender for Mp."
            " The column notes says why."
        )


def _own_columns(sections: Sections, taken: list[str]) -> pd.DataFrame:
    """The user's columns. With a row per plate, only those that are alike within each section."""
    schedule, layout = sections.schedule, sections.schedule.layout
    kept, dropped = {}, []
    roles = {column.index: role for role, column in layout.columns.items()}
    for column in schedule.columns:
        cells, header, role = schedule.cells[column.index], column.label, roles.get(column.index)
        if header == "" and (cells == "").all():
            continue
        if layout.is_grouped and role != "section":
            if role not in (None, "unit", *STRENGTHS):
                continue
            codes, _ = pd.factorize(cells.mask(cells == ""))
            ordered, firsts = codes[sections.order], codes[sections.first_rows]
            if not ((ordered == np.repeat(firsts, np.diff(sections.starts))) | (ordered < 0)).all():
                if role is None and layout.kind == PLATES:
                    dropped.append(repr(header))
                continue
        name = str(header).strip() if isinstance(header, str) else header
        name = name or f"column {column.index}"
        while name in kept or name in taken:
            name = f"{name} (input)"
        kept[name] = cells.iloc[sections.first_rows]
    if dropped:
        warn(f"These columns differ from plate to plate, and were left out: {', '.join(dropped)}.")
    own = pd.DataFrame({name: cells.reset_index(drop=True) for name, cells in kept.items()})
    own = own.reindex(range(len(sections.first_rows)))
    return own if layout.is_grouped else own.set_axis(schedule.cells.index)
