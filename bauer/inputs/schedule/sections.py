"""A schedule's rows as sections: plain stacks as arrays, and any other one by one."""

import math
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bauer.amounts import Amount
from bauer.engine.stacks import Array
from bauer.errors import BauerError, InputError, warn
from bauer.inputs.cell_words import finish_in, is_blank
from bauer.inputs.columns import listing
from bauer.inputs.schedule.doubts import Indices, contradictions, warn_of_names
from bauer.inputs.schedule.entries import Misread, Row
from bauer.inputs.schedule.layouts import MEMBERS, PAIRS, PARTS, PLATES
from bauer.inputs.schedule.members import member
from bauer.inputs.schedule.numbers import Numbers
from bauer.inputs.schedule.part_lists import assembly
from bauer.inputs.schedule.schedule import Schedule
from bauer.inputs.schedule.strengths import Strengths
from bauer.inputs.table.places import IS_HOLE
from bauer.section.bands import Rectangle
from bauer.section.parts import plate
from bauer.section.section import Section, of_parts, with_strengths
from bauer.steel_grades import Strength, strength_given
from bauer.typed.lengths import tidy


class Sections:
    """Section n is made of the rows `order[starts[n]:starts[n + 1]]`."""

    def __init__(
        self, schedule: Schedule, units: str | None, fy: Amount | None, decimal: str | None
    ) -> None:
        self.schedule = schedule
        self.kind, self.columns = schedule.layout.kind, schedule.layout.columns
        self.numbers, self._decimal = Numbers(schedule, units, decimal), decimal
        self.units, self.sizes = self.numbers.units, self.numbers.sizes
        # Designations may differ in their units from row to row, and bare sizes go with them.
        self._is_settled = bool(units or self.numbers.stated)
        self._finish, self._folder = finish_in(schedule.notes), Path(schedule.source.file).parent
        self.order, self.starts = self._grouped()
        self.first_rows = self.order[self.starts[:-1]]
        is_steel = np.full(len(schedule.cells), True)
        if "hole" in self.columns:
            is_steel[:] = [not self._is_hole(row) for row in range(len(is_steel))]
        self._refuse_missing_sizes()
        self.strengths = Strengths(self.numbers, fy, is_steel)
        self._refuse_missing_grades(is_steel)
        warn_of_names(schedule, self.sizes, self.first_rows)
        for contradiction in contradictions(schedule, self.sizes, self.order, self.starts):
            self.numbers.fail(*contradiction)
        self.errors = self._first_errors()

    @property
    def read_from(self) -> str:
        names = {"depth": "overall depth" if self.kind == MEMBERS else "height"}
        names |= {"shape": "designation", "section": "section's name", "name": "part"}
        names |= {"finish": "hot or cold finish"}
        return listing({names.get(role, role): c for role, c in self.columns.items()})

    def place(self, n: int, error: BauerError | None = None) -> str:
        blamed = self.columns.get(error.role) if isinstance(error, Misread) else None
        column = blamed or self.schedule.layout.defining[0]
        return self.schedule.place(self.first_rows[n], column.index)

    def stacks(self) -> list[tuple[Indices, Array, Array, Array]]:
        """Sound plain stacks of one fy, by their number of rectangles: (which, b, h, fy)."""
        if self.kind not in (PAIRS, PLATES) or self.columns.keys() & {"x", "hole"}:
            return []
        fy, is_sound = self.strengths.as_numbers(self.units), self.errors == ""
        if self.kind == PAIRS:
            is_sound &= ~np.isinf(fy)
            b, h = (np.nan_to_num(np.column_stack(each)) for each in self._pairs)
            return [(np.flatnonzero(is_sound), b[is_sound], h[is_sound], fy[is_sound])]
        counts, found = np.diff(self.starts), []
        for count in np.unique(counts):
            which = np.flatnonzero(is_sound & (counts == count))
            rows = self.order[self.starts[which, None] + np.arange(count)]
            grades = np.nan_to_num(fy[rows], posinf=np.nan)
            is_uniform = (grades == grades[:, :1]).all(1)
            which, rows = which[is_uniform], rows[is_uniform]
            found.append(
                (which, self.sizes["width"][rows], self.sizes["depth"][rows], fy[rows[:, 0]])
            )
        return found

    def key(self, n: int) -> object:
        """Equal for rows that describe the same section."""
        return n if self.schedule.layout.is_grouped else tuple(codes[n] for codes in self._codes)

    def section(self, n: int) -> Section:
        rows = self.order[self.starts[n] : self.starts[n + 1]]
        if self.kind == MEMBERS:
            return member(self._row(n))
        if self.kind == PARTS:
            return assembly([self._row(row) for row in rows])
        if self.kind == PLATES:
            return self._of_plates(rows)
        pairs = ((float(b[n]), float(h[n])) for b, h in zip(*self._pairs, strict=True))
        section = Section(tuple(Rectangle(b, h) for b, h in pairs if b >= 0), self.units)
        return section.with_fy(fy) if (fy := self.strengths.of(n)) else section

    @cached_property
    def _codes(self) -> list[list[int]]:
        return [self.numbers.entries(role)[0].tolist() for role in self.columns]

    @cached_property
    def _pairs(self) -> list[list[Array]]:
        numbers = sorted(int(role.split()[1]) for role in self.sizes if role.startswith("width"))
        return [[self.sizes[f"{size} {n}"] for n in numbers] for size in ("width", "depth")]

    @cached_property
    def _texts(self) -> dict[str, NDArray[Any]]:
        found = {}
        for role in self.columns.keys() - self.sizes.keys():
            codes, entries = self.numbers.entries(role)
            texts = (str(entry).strip() for entry in entries)
            is_word = role in ("hole", "name")
            kept = ["" if is_blank(text) and not is_word else text for text in texts]
            found[role] = np.array(kept, dtype=object)[codes]
        return found

    def _text(self, row: int, role: str) -> str:
        return str(self._texts[role][row]) if role in self._texts else ""

    def _row(self, row: int) -> Row:
        sizes = {role: float(column[row]) for role, column in self.sizes.items()}
        return Row(
            sizes={role: size for role, size in sizes.items() if not math.isnan(size)},
            texts={role: column[row] for role, column in self._texts.items() if column[row]},
            columns=self.columns,
            units=self.units,
            is_settled=self._is_settled,
            decimal=self._decimal,
            strength=partial(self.strengths.of, row),
            folder=self._folder,
            finish=finish_in(self._text(row, "finish")) or self._finish,
        )

    def _is_hole(self, row: int) -> bool | None:
        return IS_HOLE.get(tidy(self._text(row, "hole")))

    def _of_plates(self, rows: Indices) -> Section:
        b, h = self.sizes["width"], self.sizes["depth"]
        section = Section(
            tuple(Rectangle(float(b[r]), float(h[r]), self._text(r, "name")) for r in rows),
            self.units,
        )
        solid = [row for row in rows if b[row] * h[row]]
        holes = [self._is_hole(row) for row in solid]
        if None in holes or (any(holes) and "x" not in self.sizes):
            raise InputError("the column hole takes yes or no, and needs x and y beside it")
        if "x" in self.sizes:
            parts = []
            for r, is_hole in zip(solid, holes, strict=True):
                name = self._text(r, "name") or self.schedule.place(r, 1).rpartition(", column")[0]
                part = plate(float(b[r]), float(h[r]), name)
                part = part.moved(float(self.sizes["x"][r]), float(self.sizes["y"][r]))
                parts.append(replace(part, is_hole=bool(is_hole)))
            section = of_parts(parts, self.units)
        return with_strengths(section, [self._strength(row) for row in solid])

    def _strength(self, row: int) -> Strength | None:
        return strength_given(fy, self.units) if (fy := self.strengths.of(row)) else None

    def _grouped(self) -> tuple[Indices, Indices]:
        """The rows in the order of their sections, and where each section starts in that."""
        count = len(self.schedule.cells)
        if not self.schedule.layout.is_grouped or not count:
            return np.arange(count), np.arange(count + 1)
        if "section" not in self.columns:
            return np.arange(count), np.array([0, count])
        if self.kind == PARTS:
            sizes = self.schedule.cells[[c.index for c in self.schedule.layout.defining]]
            is_heading = (sizes.isna() | sizes.eq("")).all(axis=1).to_numpy()
            if is_heading[0]:  # each assembly's parts follow a line of its own
                return np.arange(count), np.append(np.flatnonzero(is_heading), count)
        codes, names = self.numbers.entries("section")
        folded = [" ".join(str(name).casefold().split()) or None for name in names]
        tidied, _ = pd.factorize(np.array(folded, dtype=object))
        codes = tidied[codes]
        column = self.columns["section"].index
        if (codes < 0).any():
            place = self.schedule.place(int(np.argmax(codes < 0)), column)
            warn(f"{place}: a row with no section was taken to belong to the one above it.")
            codes = codes[np.maximum.accumulate(np.where(codes < 0, 0, np.arange(count)))]
            self.numbers.fail(codes < 0, "section", "the section has no name")
        if (returns := np.flatnonzero(np.diff(codes) < 0)).size:
            place = self.schedule.place(returns[0] + 1, column)
            warn(
                f"{place}: this name was used further up, and their rows were taken as one section."
            )
        order = np.argsort(codes, kind="stable")
        starts = np.flatnonzero(np.diff(codes[order], prepend=-2, append=-2))
        if (is_alone := np.diff(starts) == 1).any() and not is_alone.all() and self.kind == PLATES:
            place = self.schedule.place(order[starts[np.argmax(is_alone)]], column)
            warn(f"{place}: this section has one plate, and others have more. Check its name.")
        return order, starts

    def _first_errors(self) -> NDArray[Any]:
        """For each section, the error of its first bad row, or ""."""
        by_row = self.numbers.errors
        errors: NDArray[Any] = by_row[self.first_rows]
        bad = np.flatnonzero(by_row[self.order] != "")[::-1]  # so that the first is written last
        errors[np.searchsorted(self.starts, bad, "right") - 1] = by_row[self.order[bad]]
        return errors

    def _refuse_missing_grades(self, is_steel: NDArray[np.bool_]) -> None:
        """An fy beside a section's first plate may or may not be meant for the rest."""
        if self.schedule.layout.is_grouped and "fy" in self.columns and len(self.order):
            has_own = self.strengths.has_own
            has_any = np.logical_or.reduceat(has_own[self.order], self.starts[:-1])
            rows = np.full(len(has_own), False)
            rows[self.order] = np.repeat(has_any, np.diff(self.starts))
            reason = "fy is missing, and the section's other plates have it"
            self.numbers.fail(rows & ~has_own & is_steel, "fy", reason)

    def _refuse_missing_sizes(self) -> None:
        if self.kind not in (PLATES, PAIRS):
            return
        for role, values in self.sizes.items():
            blanks = np.isnan(values)
            if self.kind == PAIRS:  # a section may have fewer plates than there are columns
                size, number = role.split()
                other = "depth" if size == "width" else "width"
                blanks &= ~np.isnan(self.sizes[f"{other} {number}"])
            self.numbers.fail(blanks, role, "the size is missing")
