"""A cross-section: Bauer's stack of rectangles, or parts that each have their own place."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from bauer.amounts import Amount
from bauer.errors import SectionError
from bauer.section import description, inertia, losses, placing
from bauer.section.bands import Band, Rectangle
from bauer.section.contact import refuse_overlaps
from bauer.section.grades import BY_GRADE, by_thickness
from bauer.section.parts import Part, bounds_of, stacked
from bauer.section.picture import svg
from bauer.section.slicing import bands_in_turn, bands_of, vertical_strips, without_empty_ends
from bauer.sizes import Axis, check_axis, coordinate, degrees_in, positive, size
from bauer.steel_grades import Grade, Strength, strength_given
from bauer.units import convert_length, unit_system


@dataclass(frozen=True, repr=False)
class Section:
    """Get one from `bauer.stack`, `bauer.shapes`, `bauer.lookup` or `bauer.read_section`.

    x runs right and y up. Each shape starts with the middle of its outline at the origin. The
    methods return new sections.
    """

    rectangles: tuple[Rectangle, ...] = ()
    units: str = "mm"
    fy: float | None = None
    # A workbook's rows may have been cut from a section, and then hold about one axis only.
    only_axis: str | None = None
    source: Path | None = None
    usual_axis: str = "x"  # that of the workbook that it was read from
    parts: tuple[Part, ...] = ()  # in place of the rectangles
    notes: tuple[str, ...] = ()
    read_from: str = field(default="", compare=False)  # which column of a table served as what
    titles: Mapping[str, str] = field(default_factory=dict, compare=False)  # project, item and by

    def __post_init__(self) -> None:
        unit_system(self.units)
        if self.parts:
            return
        for width, height, _ in self.rectangles:
            if width and height:
                return
        place = f"{self.source}: " if self.source else ""
        if not self.rectangles:
            raise SectionError(f"{place}there are no rectangles")
        width, height, _ = self.rectangles[0]
        others = ", and no other rectangle has any" if len(self.rectangles) > 1 else ""
        raise SectionError(
            f"{place}the section has no area: rectangle 1 is {width:g} x {height:g}{others}"
        )

    def on_top_of(
        self, other: "Section", *, align: str = "centre", offset: float = 0, gap: float = 0
    ) -> "Section":
        """Lower this onto `other` until they touch, as a cap channel settles over a flange.

        `align` is "left", "centre" or "right", and `offset` then moves it to the right.
        """
        return self._against(other, "top", align, offset, gap)

    def below(
        self, other: "Section", *, align: str = "centre", offset: float = 0, gap: float = 0
    ) -> "Section":
        """Raise this against `other`, as for `on_top_of`."""
        return self._against(other, "bottom", align, offset, gap)

    def beside(
        self,
        other: "Section",
        *,
        side: str = "right",
        align: str = "centre",
        offset: float = 0,
        gap: float = 0,
    ) -> "Section":
        """Slide this against the "left" or "right" `side` of `other`.

        `align` is "top", "centre" or "bottom", and `offset` then moves it up.
        """
        if side not in ("left", "right"):
            raise SectionError(f"side must be 'left' or 'right', not {side!r}")
        return self._against(other, side, align, offset, gap)

    def cut(self, hole: "Section", *, align: str | None = None) -> "Section":
        """Take out `hole` where it lies, or flush with the "top", "bottom", "left" or "right"."""
        _refuse_mixed((self, hole))
        return _joined(
            (self, hole), (*self._graded(), *placing.as_hole(hole.placed(), self.placed(), align))
        )

    def moved(self, x: float = 0, y: float = 0) -> "Section":
        x, y = coordinate(x, "distance x"), coordinate(y, "distance y")
        return self._of(part.moved(x, y) for part in self.placed())

    def rotated(self, degrees: float) -> "Section":
        """Anticlockwise about its middle."""
        degrees, parts = coordinate(degrees, "angle"), self.placed()
        x, y = bounds_of(parts).centre
        if degrees % 90:
            return self._of(part.tilted(degrees, (x, y)) for part in parts)
        centred = placing.turned([part.moved(-x, -y) for part in parts], int(degrees // 90))
        return self._of(part.moved(x, y) for part in centred)

    def coped(self, depth: float, *, side: str = "top") -> "Section":
        """Without all its steel within `depth` of the "top" or the "bottom"."""
        if side not in ("top", "bottom"):
            raise SectionError(f"a cope is at the 'top' or the 'bottom', not {side!r}")
        depth, quarters = positive(depth, "depth of the cope"), 2 if side == "bottom" else 0
        words = [f"{description.of_part(p)} with its {side} {depth:g} coped" for p in self.placed()]
        parts = placing.turned(self.placed(), quarters)
        level = bounds_of(parts).top - depth
        left = [
            cut for p, its in zip(parts, words, strict=True) if (cut := losses.below(p, level, its))
        ]
        if all(part.is_hole for part in left):
            raise SectionError(f"a cope {depth:g} deep leaves no steel")
        back = placing.turned(left, quarters)
        return self._of(replace(p, pose=(0, False)) if p.words in words else p for p in back)

    def corroded(self, loss: float | Mapping[str, float]) -> "Section":
        """With this much lost from every open face, those of hollows too.

        A dictionary gives the loss for parts by their names, as in {"web": 2, "bottom flange": 1}.
        """
        if self.has_grades:
            raise SectionError("corrosion leaves one piece of steel, so it takes one grade")
        given = loss if isinstance(loss, Mapping) else {"": loss}
        each = {str(name).casefold(): size(its, "loss") for name, its in given.items()}
        said = ", ".join(
            f"{its:g} from each face of the {name}" if name else f"{its:g} from each face"
            for name, its in each.items()
        )
        return self._of([losses.corroded(self._named(), each, f"{self.read_as}, less {said}")])

    def mirrored(self) -> "Section":
        """Left for right, about its middle."""
        x, _ = bounds_of(self.placed()).centre
        return self._of(part.mirrored().moved(2 * x, 0) for part in self.placed())

    def named(self, name: str) -> "Section":
        """The name is used in messages, and in the rows of tables and workbooks."""
        parts = self.placed()
        return self._of(
            replace(p, name=f"{name}: {p.name}" if parts[1:] else str(name)) for p in parts
        )

    def with_fy(self, fy: Amount) -> "Section":
        """All of it in one steel, which it keeps when it is combined with other grades.

        A grade's name, such as "S355", gives each part the strength for its thickness.
        """
        notes = tuple(note for note in self.notes if not note.startswith(BY_GRADE))
        parts = tuple(replace(part, fy=None) for part in self.parts)
        if isinstance(strength := strength_given(fy, self.units), Grade):
            bare = replace(self, parts=parts, notes=notes)
            return with_strengths(bare, [strength] * len(self.placed()))
        return replace(self, parts=parts, fy=strength, notes=notes)

    @property
    def read_as(self) -> str:
        """The section in a line of words, to hold against what was meant."""
        if self.only_axis:
            return f"{len(self.rectangles)} rows, cut for bending about {self.only_axis}"
        if self.parts:
            return description.of_parts(self.parts)
        return description.of_stack(self.rectangles)

    @cached_property
    def principal_angle(self) -> float | None:
        """Of the major axis, in degrees anticlockwise from x: more than −90, and 90 at most."""
        return None if self.only_axis else inertia.principal_angle(self.placed())

    @cached_property
    def is_skew(self) -> bool:
        """Whether x and y are not its principal axes."""
        is_plain = not self.parts or inertia.is_plainly_symmetric(self.parts)
        return not is_plain and self.principal_angle not in (0, 90)

    def angle_of(self, axis: str | float) -> float | None:
        """In degrees; or None for "x" and "y", about which nothing need be turned."""
        if axis in ("x", "y"):
            return None
        if axis not in ("major", "minor"):
            return degrees_in(axis)
        if self.principal_angle is None:
            raise self._not_whole("say where its principal axes lie")
        return self.principal_angle + (90 if axis == "minor" else 0)

    @property
    def has_grades(self) -> bool:
        return any(part.fy for part in self.parts)

    def converted(self, units: str) -> "Section":
        """The same section in "mm" or "in"."""
        old, new = unit_system(self.units), unit_system(units)
        if new is old:
            return self
        rectangles = tuple(
            Rectangle(
                convert_length(b, self.units, units), convert_length(h, self.units, units), name
            )
            for b, h, name in self.rectangles
        )
        scale, stress = convert_length(1, self.units, units), old.megapascals / new.megapascals
        parts = tuple(replace(p.scaled(scale), fy=p.fy and p.fy * stress) for p in self.parts)
        fy = self.fy and self.fy * stress
        return replace(self, rectangles=rectangles, parts=parts, units=units, fy=fy)

    def rows(self, axis: Axis, named: bool = True) -> tuple[Band, ...]:
        """The bands for bending about "x", "y" or an axis at an angle in degrees."""
        if not self.parts and axis == (self.only_axis or "x"):
            return self.rectangles
        if not isinstance(axis, str):
            if not axis % 90:  # a quarter turn is exact
                return self.rotated(-axis).rows("x", named)
            return without_empty_ends(bands_of(self.placed(), axis, named))
        check_axis(axis)
        if self.parts:
            in_turn = axis == "x" and not named and bands_in_turn(self.parts)
            return in_turn or without_empty_ends(bands_of(self.parts, axis, named))
        if self.only_axis:
            raise self._not_whole(f"give the properties about {axis}")
        return vertical_strips(self.rectangles)

    def placed(self) -> tuple[Part, ...]:
        """The parts; for a stack, its rectangles centred on one vertical line."""
        if self.parts:
            return self.parts
        if self.only_axis:
            raise self._not_whole("say where its parts lie")
        return stacked(self.rectangles)

    def __repr__(self) -> str:
        names = [p.name for p in self.parts] or [f"{b:g}x{h:g}" for b, h, _ in self.rectangles]
        return f"<Section in {self.units}: {', '.join(names[:8])}{', ...' * (len(names) > 8)}>"

    def _repr_svg_(self) -> str | None:
        return None if self.only_axis else svg(self.placed())

    def _not_whole(self, wanted: str) -> SectionError:
        return SectionError(
            f"{self.source} holds rows cut for bending about {self.only_axis}, which do not"
            f" {wanted}. Start again from the plates"
        )

    def _named(self) -> tuple[Part, ...]:
        """The placed parts, with a welded girder's plates called flange and web."""
        parts = self.placed()
        return parts if self.parts else stacked(description.named(self.rectangles))

    def _graded(self) -> tuple[Part, ...]:
        parts = self.placed()
        return tuple(replace(p, fy=p.fy or self.fy) for p in parts) if self.fy else parts

    def _of(self, parts: Iterable[Part]) -> "Section":
        return replace(self, rectangles=(), parts=tuple(parts))

    def _against(
        self, other: "Section", side: str, align: str, offset: float, gap: float
    ) -> "Section":
        _refuse_mixed((self, other))
        fixed = other._graded()
        moving, notes = placing.against(self._graded(), fixed, side, align, offset, gap)
        parts, notes = (*fixed, *moving), other.notes + self.notes + notes
        if any(part.is_hole for part in parts):
            return with_grades(of_parts(parts, self.units, notes))
        # It stopped where steel met steel, so nothing overlaps.
        return with_grades(Section((), self.units, parts=parts, notes=tuple(dict.fromkeys(notes))))


def combine(*sections: Section) -> Section:
    """One section from several, each left where it lies. They may touch or stand apart."""
    if not sections:
        raise SectionError("there are no sections to combine")
    _refuse_mixed(sections)
    return _joined(sections, tuple(part for section in sections for part in section._graded()))


def of_parts(parts: Iterable[Part], units: str, notes: Iterable[str] = ()) -> Section:
    """Refuses parts that overlap, and holes that are not in steel."""
    section = Section(units=units, parts=tuple(parts), notes=tuple(dict.fromkeys(notes)))
    refuse_overlaps(section.parts)
    if any(part.is_hole for part in section.parts):
        section.rows("x")  # refuses holes that leave no steel
    return section


def with_grades(section: Section) -> Section:
    """If all the parts have the same fy, move it from them to the section."""
    grades = {part.fy for part in section.parts if not part.is_hole}
    if len(grades) > 1 or grades == {None}:
        return replace(section, fy=None) if section.fy else section
    return replace(
        section, fy=grades.pop(), parts=tuple(replace(p, fy=None) for p in section.parts)
    )


def with_strengths(section: Section, strengths: Sequence[Strength | None]) -> Section:
    """Give each placed part its strength. A stack stays a stack if all get the same fy."""
    parts = section.placed()
    found, notes = by_thickness(parts, strengths, section.units)
    section = replace(section, notes=section.notes + notes)
    if not section.parts:
        if len(set(found)) == 1:
            return replace(section, fy=found[0])
        # Each hangs from the one above it, so that a workbook's user can thicken any.
        parts = tuple(replace(part, is_attached=True) for part in section._named())
    return with_grades(section._of(replace(p, fy=fy) for p, fy in zip(parts, found, strict=True)))


def with_titles(section: Section, **titles: str | None) -> Section:
    """A title that is given replaces the one that the section was read with."""
    given = {name: str(text) for name, text in titles.items() if text is not None}
    return replace(section, titles={**section.titles, **given})


def given_fy(section: Section, fy: Amount | None) -> tuple[Section, float | None]:
    """Apply a user's fy: a grade's name goes into the section, and a number is handed back.

    That number is for the parts that have no yield strength of their own.
    """
    if fy is None:
        return section, None
    strength = strength_given(fy, section.units)
    is_lacking = section.has_grades and not all(p.fy or p.is_hole for p in section.parts)
    is_by_name = any(note.startswith(BY_GRADE) for note in section.notes)
    if is_by_name and not is_lacking:
        return section.with_fy(fy), None
    if section.has_grades and not is_lacking:
        raise SectionError("every part has a yield strength of its own, so fy would not be used")
    if not isinstance(strength, Grade):
        return section, strength
    if is_lacking:
        return with_strengths(section, [part.fy or strength for part in section.parts]), None
    return section.with_fy(fy), None


def _joined(sections: tuple[Section, ...], parts: tuple[Part, ...]) -> Section:
    return with_grades(of_parts(parts, sections[0].units, (n for s in sections for n in s.notes)))


def _refuse_mixed(sections: tuple[Section, ...]) -> None:
    for section in sections:
        if not isinstance(section, Section):
            raise SectionError(
                f"expected a section, such as bauer.shapes.plate(200, 14), not {section!r}"
            )
        if section.units != sections[0].units:
            raise SectionError(
                f"{sections[0]!r} and {section!r} differ in their units. Give both the same"
                f" units=, or use .converted({sections[0].units!r})"
            )
