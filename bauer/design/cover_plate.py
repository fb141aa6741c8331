"""Equal cover plates on both flanges of a simply supported beam, and where they may stop."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from bauer.amounts import Amount, positive_amount
from bauer.codes.classes import Code
from bauer.design.basis import Basis, Design, basis_of, shown
from bauer.design.given import read_code_and_factor, read_youngs_modulus
from bauer.design.pictures import Chart, Curve
from bauer.design.plating import notes
from bauer.design.plating.brief import (
    ROUNDING,
    Brief,
    read_cut_off,
    read_deflection_limit,
    read_loads,
    read_plate,
)
from bauer.design.plating.stepped_span import SteppedSpan
from bauer.design.plating.trials import Trial, lightest, try_plates
from bauer.design.resistance import Resistance, resistance_of
from bauer.errors import InputError
from bauer.quantities import FORCE, INERTIA, LENGTH, LINE_LOAD, MODULUS, MOMENT, SPAN, STRESS
from bauer.section.grades import BY_GRADE
from bauer.section.section import Section
from bauer.steel_grades import grade_named
from bauer.units import rounded_down


@dataclass(frozen=True, kw_only=True)
class CoverPlates(Design):
    _sheet = "cover plates"
    span: float = shown("Span", SPAN)
    service_load: float = shown("Service load", LINE_LOAD)
    factored_load: float = shown("Factored load", LINE_LOAD)
    youngs_modulus: float = shown("Young's modulus", STRESS)
    moment: float = shown("Factored moment", MOMENT)
    shear: float = shown("Factored shear, not checked", FORCE)
    plastic_modulus_needed: float = shown("Plastic modulus needed", MODULUS)
    second_moment_needed: float = shown("Second moment needed, full length", INERTIA)
    bare_resistance: float = shown("Resistance of the bare beam", MOMENT)
    plate_width: float | None = shown("Plate width", LENGTH)
    plate_thickness: float | None = shown("Plate thickness", LENGTH)
    plastic_modulus: float = shown("Plastic modulus", MODULUS)
    second_moment: float = shown("Second moment of area", INERTIA)
    section_class: str | None = shown("Class")
    design_resistance: float | None = shown("Design resistance", MOMENT)
    depth: float = shown("Depth", LENGTH)
    depth_limit: float | None = shown("Depth limit", LENGTH)
    deflection_limit: float = shown("Deflection limit", LENGTH)
    deflection_full_length: float | None = shown("Deflection, plates full length", LENGTH)
    theoretical_cut_off: float | None = shown("Theoretical cut-off, for strength", LENGTH)
    deflection_at_theoretical_cut_off: float | None = shown("Deflection, cut off there", LENGTH)
    latest_cut_off: float | None = shown("Latest cut-off that passes", LENGTH)
    cut_off: float | None = shown("Cut-off used, from each support", LENGTH)
    deflection: float = shown("Deflection, as designed", LENGTH)
    failures: tuple[str, ...]  # of "strength", "cut-off", "deflection", "depth" and "class"
    passes: bool
    _bare: Basis = field(repr=False)
    _bare_by_code: Resistance | None = field(repr=False)
    _span_ratio: float | None = field(repr=False)

    def _lines(self) -> Iterator[tuple[str, str]]:
        # Rounded down, so that the cut-off still passes when it is typed back as it is printed.
        latest = self.latest_cut_off and rounded_down(self.latest_cut_off)
        return Design._lines(replace(self, latest_cut_off=latest))

    def _picture(self) -> Chart:
        span, start, low = self.span, self.cut_off or 0, self.bare_resistance
        places = [span * n / 100 for n in range(101)]
        moments = [(x, self.factored_load * x * (span - x) / 2) for x in places]
        half = [(0, low), (start, low), (start, self.design_resistance or 0)]
        plates = f", plates\nfrom {LENGTH.text(start, self.units)}" if self.plate_width else ""
        steps = half + [(span - x, m) for x, m in half[::-1]]
        curves = [
            Curve("Factored moment", moments),
            Curve(f"Design resistance{plates}", steps, "answer"),
        ]
        if reach := self.theoretical_cut_off:
            label = f"Theoretical cut-off,\n{LENGTH.text(reach, self.units)}"
            curves.append(Curve(label, [(reach, low), (span - reach, low)], "guide", "o"))
        verdict = f"fails in {', '.join(self.failures)}" if self.failures else "passes"
        along = "From the left support", SPAN
        return Chart(f"Cover plates: {verdict}", along, ("Moment", MOMENT), curves, "y")


def cover_plate(
    section: Section | str,
    *,
    span: Amount,
    service_load: Amount,
    factored_load: Amount,
    deflection_limit: Amount,
    spacing: Amount | None = None,
    depth_limit: Amount | None = None,
    plate: Sequence[Amount] | None = None,
    cut_off: Amount | None = None,
    stock_widths: Iterable[Amount] | None = None,
    stock_thicknesses: Iterable[Amount] | None = None,
    fy: Amount | None = None,
    youngs_modulus: Amount | None = None,
    phi: Amount | None = None,
    omega: Amount | None = None,
    gamma_m0: Amount | None = None,
    code: str | None = None,
) -> CoverPlates:
    """Check `plate`, a (width, thickness) pair, or else find the lightest stock plates that pass.

    Loads are per length, or text with a unit per area and a `spacing`. `deflection_limit` is a
    length, or text such as "L/360". One of the three factors is needed, or a `code`, whose
    limits and resistances then hold.
    """
    bare = basis_of(section, "x", fy)
    chosen, factor = read_code_and_factor(code, phi, omega, gamma_m0)
    units = bare.section.units
    if not factor:
        raise InputError("choose the resistance factor (--phi, --omega or --gamma-m0), or --code")
    if not bare.result.fy:
        raise InputError("cover plates are designed for one grade, and this section has several")
    length = positive_amount(span, SPAN, units, "span")
    if length < bare.result.depth:
        raise InputError(
            f"the span, {LENGTH.text(length, units)}, is less than the beam's depth: check its unit"
        )
    service, factored = read_loads(service_load, factored_load, spacing, units)
    limit, ratio = read_deflection_limit(deflection_limit, length, units)
    if depth_limit is not None:
        depth_limit = positive_amount(depth_limit, LENGTH, units, "depth limit")
    stock = [  # kept, as the search may run twice
        list(sizes) if isinstance(sizes, Iterator) else sizes
        for sizes in (stock_widths, stock_thicknesses)
    ]
    stiffness = read_youngs_modulus(youngs_modulus, units)
    stepped = SteppedSpan(length, service, factored, stiffness, bare.result.second_moment)
    brief = Brief(bare, stepped, factor, limit, depth_limit, _bare_by_code(chosen, bare))
    trial, remarks = _search_or_check(brief, plate, cut_off, stock)
    # A thick plate may be weaker than the beam of the same grade. Then its strength serves both.
    grade, strength = isinstance(fy, str) and grade_named(fy), bare.result.fy
    while grade and trial.size and (lower := grade.strength(trial.size.t, units)) < strength:
        note = (
            f"{BY_GRADE}{grade.name}, a plate {LENGTH.text(trial.size.t, units)} thick has fy ="
            f" {STRESS.text(lower, units)}. The beam is taken at that strength too."
        )
        strength, weaker = lower, basis_of(bare.section, "x", lower)
        brief = brief._replace(bare=weaker, by_code=_bare_by_code(chosen, weaker))
        trial, remarks = _search_or_check(brief, plate, cut_off, stock)
        remarks.append(note)
    return _result(brief, trial, ratio, notes.doubts(brief, trial, cut_off, spacing), remarks)


def _bare_by_code(code: Code | None, bare: Basis) -> Resistance | None:
    found = resistance_of(code, bare.result, bare.fy) if code else None
    if found and not found.nominal:
        raise InputError(f"the bare beam has no resistance to start from. {' '.join(found.notes)}")
    return found


def _search_or_check(
    brief: Brief,
    plate: Sequence[Amount] | None,
    cut_off: Amount | None,
    stock: list[Iterable[Amount] | None],
) -> tuple[Trial, list[str]]:
    """The trial, and any remark on how its plates were chosen."""
    if plate is None and cut_off is None:
        trial, remark = lightest(brief, *stock)
        return trial, [remark]
    size = read_plate(plate, brief.units)
    if stock != [None, None]:
        raise InputError("stock sizes are for a search, and a plate to check was given")
    start = None if cut_off is None else read_cut_off(cut_off, brief.span.length, brief.units)
    return try_plates(brief, size, start), []


def _result(
    brief: Brief, trial: Trial, ratio: float | None, doubts: Iterable[str], remarks: Iterable[str]
) -> CoverPlates:
    bare, span, factor, limit, depth_limit, by_code = brief
    result, moment = trial.basis.result, span.moment_at(span.length / 2)
    is_weak = moment > brief.bare_resistance * (1 + ROUNDING)
    theoretical = span.reach_of(brief.bare_resistance) if trial.size and is_weak else None
    width, thickness = trial.size or (None, None)
    inertia = result.second_moment
    return CoverPlates(
        trial.basis,
        _factor=factor,
        _doubts=tuple(doubts),
        _findings=(*remarks, *notes.findings(brief, trial, theoretical)),
        _assumptions=(notes.assumptions(brief, trial),),
        _code=by_code.code if by_code else None,
        _resistances=(trial.by_code,) if trial.by_code else (),
        _bare=bare,
        _bare_by_code=by_code,
        _span_ratio=ratio,
        span=span.length,
        service_load=span.service_load,
        factored_load=span.factored_load,
        youngs_modulus=span.youngs_modulus,
        moment=moment,
        shear=span.factored_load * span.length / 2,
        plastic_modulus_needed=moment / factor.applied_to(bare.result.fy or 1),
        second_moment_needed=inertia * span.deflection(inertia, 0) / limit,
        bare_resistance=brief.bare_resistance,
        plate_width=width,
        plate_thickness=thickness,
        plastic_modulus=result.plastic_modulus,
        second_moment=inertia,
        section_class=trial.by_code.section_class if trial.by_code else None,
        design_resistance=factor.applied_to(trial.nominal) or None,
        depth=result.depth,
        depth_limit=depth_limit,
        deflection_limit=limit,
        deflection_full_length=span.deflection(inertia, 0) if trial.size else None,
        theoretical_cut_off=theoretical,
        deflection_at_theoretical_cut_off=theoretical and span.deflection(inertia, theoretical),
        latest_cut_off=trial.latest_cut_off if trial.size else None,
        cut_off=trial.cut_off if trial.size else None,
        deflection=span.deflection(inertia, trial.cut_off),
        failures=trial.failures,
        passes=not trial.failures,
    )
