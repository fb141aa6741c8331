"""Ratios, limits, class and resistance as formulas, by the code that works out the numbers."""

from collections.abc import Sequence
from dataclasses import replace
from types import SimpleNamespace
from typing import Any

from bauer.codes import USUAL
from bauer.codes.classes import Bending, Doubt, Keep
from bauer.codes.elements import Member, frame_of
from bauer.codes.frame import Frame
from bauer.design.resistance import Resistance, worked
from bauer.engine.result import Result
from bauer.engine.slenderness import bending_of, doubts_in_both_senses, frame_for
from bauer.quantities import MOMENT, NUMBER, Kind
from bauer.terms import Term, most, term
from bauer.workbook.calculation import Inputs
from bauer.workbook.design.working import Line, Working
from bauer.workbook.layout import FIRST_ROW

WARNING = "warning"
NO_RESISTANCE = '"none"'
_MOST_ELEMENTS = 14
_IN_OWN_UNITS = "*{kL}*{kF}"
_REARRANGED = "the plates no longer lie as they did, so their class is not known"


class LiveFrame:
    """A section's plates, with the cells that hold their sizes."""

    def __init__(self, inputs: Inputs, result: Result) -> None:
        self.inputs = inputs
        self.result, self._fy = result, Term(result.fy or 1, "MAX(1,SUM({fy}))")
        self.members, self._is_as_written = self._members(inputs)
        self.frame = (
            frame_of(self.members, inputs.axis) if self.members else frame_for(result, result.fy)
        )

    def _members(self, inputs: Inputs) -> tuple[list[Member], str]:
        """The members, and a test that no edit has added or removed one."""
        section, stack = self.result._seen, inputs.stack.layout
        if section.only_axis:
            return [], "{unchanged}=1"
        if (cutting := inputs.cutting) and not cutting.section.fixed:
            sheet, members = cutting.section, []
            for n, item in enumerate((*sheet.shapes, *sheet.plates)):
                row = sheet.rows.start + n - len(sheet.shapes)
                cell = sheet.grade_cell(n) if n < len(sheet.shapes) else f"{sheet.name}!G{row}"
                fy = Term(item.part.fy, cell) if item.part.fy else self._fy
                members.append(Member(item.part, item.sizes, item.centre, fy))
            solids = sum(not item.part.is_hole for item in sheet.plates)
            return members, f"SUM({cutting.of_plates('O')})={solids}"
        if section.parts or inputs.cut_from:
            members = [Member.of(part, None) for part in section.placed()]
            return [each._replace(fy=each.fy or self._fy) for each in members], "{unchanged}=1"
        rows = [FIRST_ROW + n for n, (b, h, _) in enumerate(section.rectangles) if b * h]
        members, top = [], section.placed()[0].bounds.top
        for part, row in zip(section.placed(), rows, strict=True):
            values = part.bounds.width, part.bounds.height, top - part.bounds.centre[1]
            b, h, y = (Term(v, stack.link(f"{c}{row}")) for c, v in zip("CDE", values, strict=True))
            members.append(Member(part, {"b": b, "h": h}, (0, -y), self._fy))
        return members, f'COUNTIF({stack.link("F")},">0")={len(rows)}'

    def bending(self, **cells: Term) -> Bending:
        """`cells` take the place of the section's own results."""
        result = self.result
        links = {name: f"{{{name}}}" for name in ("depth", "centroid", "second_moment")}
        own = {name: Term(getattr(result, name), text) for name, text in links.items()}
        own["plastic_axis"] = Term(result.plastic_axis, "{listed_axis}")
        solids = [each.fy for each in self.members if not each.part.is_hole]
        fy = most(*dict.fromkeys(solids or [self._fy]))
        if result._seen.has_grades:
            for name in ("plastic_moment", "yield_moment"):
                own[name] = Term(getattr(result, name), f"({{{name}}}{_IN_OWN_UNITS})")
        else:
            own["plastic_moment"] = fy * Term(result.plastic_modulus, "{plastic_modulus}")
            own["yield_moment"] = own["plastic_moment"] / Term(
                result.shape_factor, "{shape_factor}"
            )
        return bending_of(
            SimpleNamespace(units=result.units, **own | cells), fy, result._seen.has_grades
        )

    @property
    def guards(self) -> list[tuple[str, str]]:
        """Tests that the plates still lie as they did when they were classified."""
        live = (each for each in self.frame.holds if isinstance(each, Term))
        cells = list(dict.fromkeys((each if each.value >= 0 else -each).text for each in live))
        margins = [f"MIN({','.join(cells[n : n + 20])})>=0" for n in range(0, len(cells), 20)]
        return [(test, _REARRANGED) for test in (self._is_as_written, *margins)]


def _keeper(lines: list[Line], mark: str = "") -> Keep:
    """A `Keep` that adds each step to `lines`, under a symbol that ends in `mark`."""

    def keep(symbol: str, label: str, kind: Kind, number: Any) -> Term:
        # A dot or a bracket would mean something else in a template.
        symbol, number = symbol.replace(".", ",") + mark, term(number)
        text = f"({number.text})/{{kL}}/{{kF}}" if kind is MOMENT else number.text
        lines.append(Line(symbol, label[:60], kind, text))
        return Term(
            number.value, f"({{{symbol}}}{_IN_OWN_UNITS})" if kind is MOMENT else f"{{{symbol}}}"
        )

    return keep


def _sentence(doubt: Doubt) -> str:
    """A formula for the doubt's words, which is empty while the element is stocky enough."""
    # Excel allows 255 letters to a text within a formula.
    before, between, after = (part.replace('"', '""')[:240] for part in doubt.words.split("{}"))
    ratio, limit = (f"ROUND({each.text},2)" for each in (doubt.ratio, doubt.limit))
    return f'IF({doubt.is_so.text},"{before}"&{ratio}&"{between}"&{limit}&"{after} ","")'


def warning_working(live: LiveFrame) -> Working | None:
    """The hidden sheet that words the front page's warning of slender plates. It needs no fy."""
    frame, inputs = live.frame, live.inputs
    if not 0 < len(frame.elements) <= _MOST_ELEMENTS or frame.unknown:
        return None
    sagging, hogging = list[Line](), list[Line]()
    keeps = _keeper(sagging), _keeper(hogging, "′")
    doubts = [*map(_sentence, doubts_in_both_senses(frame, live.bending(), inputs.axis, keeps))]
    count = len(frame.elements)
    warnings = [
        Line("sagging", "With the top in compression", NUMBER, "&".join(doubts[:count])),
        Line("hogging", "With the bottom in compression", NUMBER, "&".join(doubts[count:])),
        Line(WARNING, "Warning", NUMBER, 'TRIM(IF({sagging}="",{hogging},{sagging}))'),
    ]
    return Working(
        "Class y" if inputs.first else "Class",
        f"Slenderness by {USUAL[inputs.units].title}",
        {
            "With the top in compression": sagging,
            "With the bottom in compression": hogging,
            "For the front page": warnings,
        },
        guards=live.guards,
        follows_the_status=False,
        is_hidden=True,
    )


def resistance_lines(
    found: Resistance, frame: Frame, bending: Bending, mark: str = "", name: str = ""
) -> list[Line]:
    """Lines that end in the class and in the nominal moment `Mr`, which may be "none"."""
    lines, code = list[Line](), found.code
    bending = bending.hogging() if found.bending.is_hogging else bending
    bending = replace(bending, is_a_cantilever=found.bending.is_a_cantilever)
    _, rank, nominal, is_given = worked(code, frame, bending, _keeper(lines, mark))
    words = f'"{code.classes[-1]}"'
    for n, its in reversed([*enumerate(code.classes[:-1], 1)]):
        words = f'IF({rank.text}={n},"{its}",{words})'
    moment = NO_RESISTANCE
    if not isinstance(nominal, str):
        moment = f"IF({term(is_given).text},{nominal.text}/{{kL}}/{{kF}},{NO_RESISTANCE})"
    return [
        *lines,
        Line(f"class{mark}", f"Class, by {code.title}", NUMBER, words, name=name),
        Line(f"Mr{mark}", "Nominal resistance", MOMENT, moment, found.nominal),
    ]


def if_given(cells: Sequence[str], template: str) -> str:
    """A formula of nominal moments, of which any may be "none"."""
    return f"IF(COUNT({','.join(cells)})={len(cells)},{template},{NO_RESISTANCE})"
