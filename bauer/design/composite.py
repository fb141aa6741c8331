"""A steel beam under a concrete slab: Bauer's table with one more row, which takes no tension."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from bauer.amounts import Amount, amount, positive_amount
from bauer.codes import USUAL, aisc360
from bauer.codes.classes import Code, classified, doubts, in_figures, not_known
from bauer.design.basis import Basis, Design, Factor, shown
from bauer.design.pictures import StressBlocks
from bauer.engine.slenderness import bending_of, frame_for, highest_fy
from bauer.errors import InputError
from bauer.quantities import FORCE, INERTIA, LENGTH, MODULUS, MOMENT, NUMBER, STRESS
from bauer.units import SYSTEMS

BLOCK_STRESS = 0.85  # of f′c
_WEAKEST_CONCRETE, _STRONGEST_CONCRETE = 8, 150  # MPa: beyond these, a unit is likely to be wrong
_LEAST_CONNECTION = 0.25
_ONE_FACTOR = (
    "The factor is applied to the whole moment, and the concrete has none of its own. So this is"
    " not a resistance by EN 1994, CSA S16 or IS 11384, and may be higher."
)


@dataclass(frozen=True, kw_only=True)
class Composite(Design):
    _sheet = "composite"
    slab_width: float = shown("Slab width", LENGTH)
    slab_thickness: float = shown("Slab thickness", LENGTH)
    slab_gap: float = shown("Gap under the slab", LENGTH)
    fc: float = shown("Concrete strength, f′c", STRESS)
    connection: float = shown("Degree of shear connection")
    concrete_force: float = shown("Force in the concrete", FORCE)
    block_depth: float = shown("Depth of its stress block", LENGTH)
    plastic_axis: float = shown("Plastic axis, from the slab's top", LENGTH)
    plastic_moment: float = shown("Plastic moment", MOMENT)
    design_resistance: float | None = shown("Design resistance", MOMENT)
    section_class: str | None = shown("Class of the web")
    modular_ratio: float | None = shown("Modular ratio")
    centroid: float | None = shown("Elastic axis, from the slab's top", LENGTH)
    second_moment: float | None = shown("Transformed second moment", INERTIA)
    elastic_modulus_top: float | None = shown("Transformed S, top of the slab", MODULUS)
    elastic_modulus_bottom: float | None = shown("Transformed S, foot of the steel", MODULUS)

    @property
    def _judges_slenderness(self) -> bool:
        return True

    def _picture(self) -> StressBlocks:
        steel, top = self._basis.result, self.slab_thickness + self.slab_gap
        level = max(self.plastic_axis, top)
        blocks = [
            (0, self.block_depth, -0.5, f"−{BLOCK_STRESS} f′c"),
            (top, level, -1, "−fy"),
            (level, top + steel.depth, 1, "+fy"),
        ]
        title = f"Mp = {MOMENT.text(self.plastic_moment, self.units)}"
        slab = self.slab_width, self.slab_thickness
        return StressBlocks(title, steel, top, slab, self.plastic_axis, blocks)


class _Transformed(NamedTuple):
    """The elastic fields of Composite, which need a modular ratio."""

    modular_ratio: float | None = None
    centroid: float | None = None
    second_moment: float | None = None
    elastic_modulus_top: float | None = None
    elastic_modulus_bottom: float | None = None


def composite(
    basis: Basis,
    slab: Sequence[Amount],
    fc: Amount | None,
    gap: Amount | None,
    connection: Amount | None,
    modular_ratio: Amount | None,
    factor: Factor | None,
    code: Code | None,
) -> Composite:
    units, steel = basis.result.units, basis.steel
    if code not in (None, aisc360.CODE):
        raise InputError(
            "with a slab, bauer has only AISC's clauses. Leave out --code for the plastic moment,"
            " which is no design resistance by that code"
        )
    b, t = _slab(slab, units)
    strength, gap = _concrete(fc, units), amount(gap or 0, LENGTH, units, "gap under the slab")
    if gap < 0:
        raise InputError(f"the gap under the slab is {gap:g}, and cannot be negative")
    full = min(steel.squash_load, BLOCK_STRESS * strength * b * t)
    degree = _degree(connection, full, units)
    force = degree * full
    block = force / (BLOCK_STRESS * strength * b)
    in_steel = (steel.squash_load - force) / 2  # the compression that is left to the steel
    level = steel.level_with(in_steel) if in_steel else 0.0
    moment = steel.moment(level, 0) + force * (gap + t - block / 2)
    elastic = _transformed(basis, modular_ratio, b, t, gap)
    is_compact = not code or _web_ratio(basis) <= 1
    cautions = [_ONE_FACTOR] if factor and not code else []
    return Composite(
        basis,
        _factor=factor,
        _code=code,
        _doubts=(*cautions, *_doubts(basis, level, degree, is_compact)),
        _assumptions=tuple(_assumptions(code, elastic.centroid, t, degree)),
        slab_width=b,
        slab_thickness=t,
        slab_gap=gap,
        fc=strength,
        connection=degree,
        concrete_force=force,
        block_depth=block,
        plastic_axis=t + gap + level if in_steel else block,
        plastic_moment=moment,
        design_resistance=factor.applied_to(moment) if factor and is_compact else None,
        section_class=("compact" if is_compact else "noncompact") if code else None,
        **elastic._asdict(),
    )


def _slab(slab: Sequence[Amount], units: str) -> tuple[float, float]:
    if not isinstance(slab, Sequence) or isinstance(slab, str) or len(slab) != 2:
        raise InputError(
            "give the slab's width and thickness, as in --slab 72x4 (in Python, slab=(72, 4))"
        )
    b, t = (positive_amount(size, LENGTH, units, "size of the slab") for size in slab)
    if t > b:
        raise InputError(f"the slab {b:g}x{t:g} is thicker than it is wide. Give its width first")
    return b, t


def _concrete(fc: Amount | None, units: str) -> float:
    if fc is None:
        raise InputError("a slab needs its concrete's strength: --fc (in Python, fc=)")
    if named := re.fullmatch(r"(?i)C ?(\d+)/\d+", str(fc).strip()):
        raise InputError(f"give the cylinder strength of {fc} as a number: --fc {named[1]}MPa")
    strength = positive_amount(fc, STRESS, units, "concrete strength")
    if not _WEAKEST_CONCRETE <= strength * SYSTEMS[units].megapascals <= _STRONGEST_CONCRETE:
        raise InputError(
            f"{STRESS.text(strength, units)} is no concrete's strength. Give its unit,"
            " as in 4000psi"
        )
    return strength


def _degree(connection: Amount | None, full: float, units: str) -> float:
    """From a share, a percentage, or the force that the connectors carry."""
    text = str(1 if connection is None else connection).strip()
    if text[-1:].isalpha():
        return min(1, positive_amount(text, FORCE, units, "shear connection") / full)
    share = positive_amount(text.removesuffix("%"), NUMBER, units, "shear connection")
    if text.endswith("%"):
        share /= 100
    if share > 1:
        raise InputError(f"the shear connection {text} is more than full. Write 0.6, 60% or 300kip")
    return share


def _transformed(
    basis: Basis, modular_ratio: Amount | None, b: float, t: float, gap: float
) -> _Transformed:
    """The slab counts as narrower steel, and is uncracked."""
    if modular_ratio is None:
        return _Transformed()
    steel = basis.result
    ratio = positive_amount(modular_ratio, NUMBER, steel.units, "modular ratio")
    area, apart = b / ratio * t, t / 2 + gap + steel.centroid
    shift = apart * steel.area / (steel.area + area)
    centroid, depth = t / 2 + shift, t + gap + steel.depth
    inertia = steel.second_moment + area * (t * t / 12 + apart * shift)
    return _Transformed(ratio, centroid, inertia, inertia / centroid, inertia / (depth - centroid))


def _web_ratio(basis: Basis) -> float:
    """h/tw, over the most that I3.2a allows for a plastic moment."""
    frame = frame_for(basis.result, basis.fy)
    if frame.family not in ("I", "channel") or not frame.is_upright:
        raise InputError("AISC's I3.2a is for I-sections and channels about x. Leave out --code")
    return float(
        aisc360.composite_web(frame, highest_fy(basis.result, basis.fy), basis.result.units)
    )


def _doubts(basis: Basis, level: float, degree: float, is_compact: bool) -> Iterator[str]:
    if not is_compact:
        yield "The web is too slender for I3.2a(a), so no resistance is given."
    if level:
        yield from _slender_webs(basis, level)
    if degree < _LEAST_CONNECTION:
        yield f"A shear connection of {degree:.0%} is less than codes allow."


def _slender_webs(basis: Basis, level: float) -> Iterator[str]:
    """The connectors hold the top flange, so only a web that reaches above `level` can buckle."""
    result, code = basis.result, USUAL[basis.result.units]
    frame = frame_for(result, basis.fy)
    if frame.unknown:
        yield not_known(frame)
    frame.elements = [each for each in frame.elements if not each.is_level]
    bending = bending_of(result, highest_fy(result, basis.fy))
    bending = replace(bending, plastic_axis=level, centroid=level)
    for is_so, ratio, limit, words in doubts(code, classified(code, frame, bending)):
        if is_so:
            yield words.format(*in_figures(ratio, limit))


def _assumptions(
    code: Code | None, elastic_axis: float | None, thickness: float, degree: float
) -> Iterator[str]:
    yield (
        f"The slab is in compression, at {BLOCK_STRESS} f′c, and its width is the effective one."
        " Reinforcement, concrete in the gap and the connectors are not counted or checked."
    )
    if code:
        yield f"The resistance is by {code.title}, I3.2a."
    if elastic_axis is None:
        return
    slip = " and no slip" if degree < 1 else ""
    yield f"The elastic properties are in steel, with the slab uncracked{slip}."
    if elastic_axis < thickness:
        yield "The elastic axis lies in the slab, so they count some concrete that is in tension."
