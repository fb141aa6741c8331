"""My, Mp and the design resistance, with Z as A/2 (ȳ₁ + ȳ₂)."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bauer.amounts import Amount
from bauer.design.basis import Basis, Design, basis_of, shown
from bauer.design.composite import Composite, composite
from bauer.design.given import read_code_and_factor
from bauer.design.pictures import Picture
from bauer.design.resistance import Resistance, resistance_of
from bauer.errors import InputError
from bauer.quantities import AREA, LENGTH, MODULUS, MOMENT
from bauer.section.section import Section
from bauer.sizes import Axis


@dataclass(frozen=True)
class Moments(Design):
    _sheet = "moments"
    area: float = shown("Area", AREA)
    plastic_axis: float = shown("Plastic axis, from the top", LENGTH)
    half_centroid_top: float = shown("Centroid of the upper half area, y1", LENGTH)
    half_centroid_bottom: float = shown("Centroid of the lower half area, y2", LENGTH)
    plastic_modulus: float = shown("Plastic modulus", MODULUS)
    yield_moment: float = shown("Yield moment", MOMENT)
    plastic_moment: float = shown("Plastic moment", MOMENT)
    shape_factor: float = shown("Shape factor")
    section_class: str | None = shown("Class")
    design_resistance: float | None = shown("Design resistance", MOMENT)

    def _picture(self) -> Picture:
        return self._basis.result


def moment(
    section: Section | str,
    axis: Axis = "x",
    *,
    fy: Amount | None = None,
    phi: Amount | None = None,
    omega: Amount | None = None,
    gamma_m0: Amount | None = None,
    code: str | None = None,
    hogging: bool = False,
    slab: Sequence[Amount] | None = None,
    fc: Amount | None = None,
    slab_gap: Amount | None = None,
    connection: Amount | None = None,
    modular_ratio: Amount | None = None,
) -> Moments | Composite:
    """With one of the factors, also the design resistance: φ·Mp, Mp/Ω or Mp/γM0.

    With a `code`, the resistance and the class are that code's, with the top in compression unless
    it is `hogging`. With a `slab`, a (width, thickness) pair, the result is the composite beam's.
    """
    basis = basis_of(section, axis, fy)
    chosen, factor = read_code_and_factor(code, phi, omega, gamma_m0)
    if slab is not None:
        if hogging or axis != "x":
            raise InputError("a slab lies on top and in compression, so the beam sags about x")
        return composite(basis, slab, fc, slab_gap, connection, modular_ratio, factor, chosen)
    if (fc, slab_gap, connection, modular_ratio) != (None,) * 4:
        raise InputError("fc, the gap, the connection and the modular ratio are for a --slab")
    if hogging and not chosen:
        raise InputError("Mp is the same in both senses, so --hogging needs a --code")
    result = basis.result
    found = resistance_of(chosen, result, basis.fy, hogging) if chosen else None
    nominal = found.nominal if found else basis.plastic_moment
    upper = _upper_centroid(basis)
    notes = ["Z = A/2 (y1 + y2), with y1 and y2 measured from the axis that halves the area."]
    if not factor:
        notes.append("No factor is applied. For a design resistance, give phi, omega or gamma_m0.")
    return Moments(
        basis,
        _factor=factor,
        _code=chosen,
        _resistances=(found,) if found else (),
        _findings=tuple(_other_sense(basis, found)) if found else (),
        _assumptions=tuple(notes),
        area=result.area,
        plastic_axis=result.plastic_axis,
        half_centroid_top=upper,
        half_centroid_bottom=result.plastic_modulus / (result.area / 2) - upper,
        plastic_modulus=result.plastic_modulus,
        yield_moment=basis.yield_moment,
        plastic_moment=basis.plastic_moment,
        shape_factor=result.shape_factor,
        section_class=found.section_class if found else None,
        design_resistance=factor.applied_to(nominal) if factor and nominal else None,
    )


def _upper_centroid(basis: Basis) -> float:
    """y1. It is measured from the axis that halves the area, even if the grades differ."""
    level = max(row.plastic_axis for row in basis.result.rows)  # the other rows hold 0
    first_moment = sum(layer.above(level)[1] for layer in basis.steel.layers)
    return level - first_moment / (basis.result.area / 2)


def _other_sense(basis: Basis, found: Resistance) -> Iterator[str]:
    other = resistance_of(found.code, basis.result, basis.fy, not found.bending.is_hogging)
    if other.rank != found.rank or not math.isclose(other.nominal or 0, found.nominal or 0):
        nominal = MOMENT.text(other.nominal, basis.result.units) if other.nominal else "none"
        yield (
            f"In the other sense it is {found.code.called(other.rank)}, and its nominal resistance"
            f" is {nominal}. --hogging chooses the sense."
        )
