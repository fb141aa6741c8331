"""What every design result holds, and how it describes itself to whatever shows it."""

from collections.abc import Callable, Iterator
from dataclasses import KW_ONLY, dataclass, field, fields
from typing import Any, ClassVar, NamedTuple

from bauer.amounts import Amount
from bauer.codes.classes import NOT_KNOWN, TOO_SLENDER, Code
from bauer.design import resistance
from bauer.design.pictures import Picture
from bauer.design.resistance import Resistance
from bauer.engine.notes import OF_THE_MODULUS, OF_THE_TABLE, SCOPE
from bauer.engine.properties import analyse
from bauer.engine.result import Result
from bauer.engine.yielding import Steel, steel_of
from bauer.errors import OutputError, SectionError
from bauer.quantities import NUMBER, STRESS, Kind
from bauer.section.picture import html
from bauer.section.section import Section, given_fy
from bauer.sizes import Axis
from bauer.typed.text import section_of

ABOUT_Y = "Top and upper mean left."


class Basis(NamedTuple):
    """The analysed section that a design starts from."""

    section: Section
    result: Result
    steel: Steel
    fy: float | None  # as it was given
    yield_moment: float
    plastic_moment: float


def basis_of(section: Section | str, axis: Axis, fy: Amount | None) -> Basis:
    section, fy = given_fy(section_of(section), fy)
    result = analyse(section, axis, fy=fy)
    if not (result.yield_moment and result.plastic_moment):
        whose = "Some parts have" if section.has_grades else "The section has"
        raise SectionError(f"{whose} no yield strength. Give one with --fy (in Python, fy=)")
    given = fy or section.fy
    steel = steel_of(result._seen, result._along, given, result.depth)
    return Basis(section, result, steel, given, result.yield_moment, result.plastic_moment)


class Factor(NamedTuple):
    name: str
    symbol: str
    value: float

    @property
    def multiplies(self) -> bool:
        return self.name == "phi"

    def applied_to(self, capacity: float) -> float:
        return capacity * self.value if self.multiplies else capacity / self.value

    @property
    def label(self) -> str:
        codes = {"phi": "LRFD, CSA", "omega": "ASD", "gamma_m0": "IS 800, Eurocode 3"}
        return f"Resistance factor ({codes[self.name]})"


def shown(label: str, kind: Kind | Callable[[Any], Kind] = NUMBER) -> Any:
    """A field with the label and the unit that it has in the terminal and on the sheet."""
    return field(metadata={"label": label, "kind": kind})


@dataclass(frozen=True)
class Design:
    """Numbers are unrounded, in mm, N and MPa or in inches, kips and ksi."""

    # Whatever shows a result asks it for one of three things: _sheet, _picture() or _lines().
    _sheet: ClassVar[str]  # which working its workbook gets
    _basis: Basis = field(repr=False)
    _: KW_ONLY
    _factor: Factor | None = field(default=None, repr=False)
    _code: Code | None = field(default=None, repr=False)
    _resistances: tuple[Resistance, ...] = field(default=(), repr=False)  # sagging and hogging
    # The notes, in their order: what may not be meant, what was found, and what always holds.
    _doubts: tuple[str, ...] = field(default=(), repr=False)
    _findings: tuple[str, ...] = field(default=(), repr=False)
    _assumptions: tuple[str, ...] = field(default=(), repr=False)

    @property
    def units(self) -> str:
        return self._basis.result.units

    @property
    def read_as(self) -> str:
        return self._basis.section.read_as

    @property
    def axis(self) -> str:
        return self._basis.result.axis

    @property
    def fy(self) -> float | None:
        """None with mixed grades."""
        return self._basis.result.fy

    @property
    def notes(self) -> tuple[str, ...]:
        unshown: tuple[str, ...] = OF_THE_TABLE
        if not hasattr(self, "plastic_modulus"):
            unshown += (OF_THE_MODULUS,)
        if self._judges_slenderness:
            unshown += (TOO_SLENDER, NOT_KNOWN)
        inherited = [note for note in self._basis.result.notes if not note.startswith(unshown)]
        slender = [note for note in inherited if note.startswith(TOO_SLENDER)]
        steps = (note for each in self._resistances for note in each.notes)
        own = (*self._doubts, *slender, *steps, *self._findings, *self._assumptions)
        return tuple(dict.fromkeys((*own, *inherited, self._scope)))

    @property
    def _judges_slenderness(self) -> bool:
        """Whether the design's own notes replace the bare section's warning of slenderness."""
        return bool(self._code)

    @property
    def _scope(self) -> str:
        return resistance.SCOPE if self._code else SCOPE

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with --json."""
        about = self._basis.result.to_dict()
        values = {f.name: getattr(self, f.name) for f in fields(self) if f.name[0] != "_"}
        factor = {self._factor.name: self._factor.value} if self._factor else {}
        return {
            **{key: about[key] for key in ("axis", "units", "unit_names", "fy") if key in about},
            **factor,
            **({"code": self._code.name} if self._code else {}),
            **{name: value for name, value in values.items() if value is not None},
            "notes": list(self.notes),
        }

    def _picture(self) -> Picture:
        raise OutputError(f"a {type(self).__name__} result has no plot")

    def _lines(self) -> Iterator[tuple[str, str]]:
        """The label and the amount with its unit, of each input and result."""
        if self.fy:
            yield "Yield strength", STRESS.text(self.fy, self.units)
        if factor := self._factor:
            yield factor.label, f"{factor.symbol} = {factor.value:g}"
        for name, (label, kind) in self._shown().items():
            if isinstance(value := getattr(self, name), str):
                yield label, value
            elif value is not None:
                values = value if isinstance(value, tuple) else (value,)
                yield label, ", ".join(kind.text(each, self.units) for each in values)

    def _repr_html_(self) -> str:
        lines = list(self._lines())
        if failures := getattr(self, "failures", ()):
            lines.append(("FAILS", ", ".join(failures)))
        title = f"{self.read_as}, about {self._basis.result._about}"
        return html(title, lines, self._basis.section._repr_svg_() or "", self.notes)

    def _refuse_others(self, axis: Axis, fy: Amount | None) -> None:
        """Refuse an axis or fy that is given to a writer. "x" and None are only its defaults."""
        if fy is not None or axis not in ("x", self.axis):
            raise SectionError("a design has its own axis and fy. Give them to the design method")

    def _shown(self) -> dict[str, tuple[str, Kind]]:
        """The label and the kind of each field that is shown."""
        marked = (
            (f.name, f.metadata["label"], f.metadata["kind"]) for f in fields(self) if f.metadata
        )
        return {
            name: (label, kind(self) if callable(kind) else kind) for name, label, kind in marked
        }
