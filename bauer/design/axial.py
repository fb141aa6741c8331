"""The plastic moment that is left beside an axial force."""

from collections.abc import Iterator
from dataclasses import dataclass

from bauer.amounts import Amount, amount
from bauer.design.basis import Basis, Design, basis_of, shown
from bauer.design.pictures import Chart, Curve
from bauer.errors import InputError
from bauer.quantities import FORCE, LENGTH, MOMENT
from bauer.section.section import Section
from bauer.sizes import Axis

_POINTS = 200
_AT_THE_CENTROID = (
    "The force acts at the centroid, and moments are taken about it. No factor is applied."
)


@dataclass(frozen=True)
class AxialMoments(Design):
    _sheet = "axial"
    axial_force: float = shown("Axial force, compression positive", FORCE)
    squash_load: float = shown("Squash load", FORCE)
    centroid: float = shown("Centroid, from the top", LENGTH)
    plastic_moment: float = shown("Plastic moment, with no axial force", MOMENT)
    sagging_moment: float = shown("Reduced moment, top in compression", MOMENT)
    sagging_axis: float = shown("Its neutral axis, from the top", LENGTH)
    hogging_moment: float = shown("Reduced moment, top in tension", MOMENT)
    hogging_axis: float = shown("Its neutral axis, from the top", LENGTH)

    def curve(self) -> list[tuple[float, float, float]]:
        """(axial force, sagging moment, hogging moment), from full tension to full compression."""
        forces = (self.squash_load * (2 * n / _POINTS - 1) for n in range(_POINTS + 1))
        return [(n, _reduced(self._basis, n)[0], _reduced(self._basis, -n)[0]) for n in forces]

    def _picture(self) -> Chart:
        curve, force = self.curve(), self.axial_force
        loop = [(m, n) for n, m, _ in curve] + [(-m, n) for n, _, m in curve[::-1]]
        ends = [(self.sagging_moment, force), (-self.hogging_moment, force)]
        moments = " and ".join(MOMENT.text(m, self.units) for m, _ in ends)
        side = "left" if self.axis == "y" else "top"
        return Chart(
            f"Axial force and moment about {self.axis}",
            (f"Moment about the centroid, {side} in compression positive", MOMENT),
            ("Axial force, compression positive", FORCE),
            [
                Curve("Fully plastic", loop),
                Curve(f"At {FORCE.text(force, self.units)}:\n{moments}", ends, "answer", "o--"),
            ],
        )


def axial(
    section: Section | str, axis: Axis = "x", *, axial_force: Amount, fy: Amount | None = None
) -> AxialMoments:
    """Compression is positive. The force acts at the centroid, and moments are taken about it."""
    basis = basis_of(section, axis, fy)
    units = basis.section.units
    force = amount(axial_force, FORCE, units, "axial force")
    squash = basis.steel.squash_load
    if abs(force) > squash * (1 + 1e-12):
        raise InputError(
            f"the axial force {FORCE.text(force, units)} is more than the section can carry"
            f" alone: its squash load is {FORCE.text(squash, units)}"
        )
    sagging, sagging_axis = _reduced(basis, force)
    hogging, hogging_axis = _reduced(basis, -force)
    return AxialMoments(
        basis,
        _doubts=tuple(_if_negative(sagging, hogging, units)),
        _assumptions=(_AT_THE_CENTROID,),
        axial_force=force,
        squash_load=squash,
        centroid=basis.result.centroid,
        plastic_moment=basis.plastic_moment,
        sagging_moment=sagging,
        sagging_axis=sagging_axis,
        hogging_moment=hogging,
        hogging_axis=hogging_axis,
    )


def _if_negative(sagging: float, hogging: float, units: str) -> Iterator[str]:
    least, most = sorted((sagging, hogging))
    if least < 0:
        yield (
            "A reduced moment is negative: the section cannot carry this force alone at its"
            " centroid, because the grades put the centre of its strength elsewhere. It carries it"
            f" only with a moment of {MOMENT.text(-least, units)} to {MOMENT.text(most, units)}"
            f" that puts the top in {'tension' if sagging < 0 else 'compression'}."
        )


def _reduced(basis: Basis, force: float) -> tuple[float, float]:
    """The sagging moment and its axis. Hogging under a force is sagging under its opposite."""
    level = basis.steel.level_with((basis.steel.squash_load + force) / 2)
    moment = basis.steel.moment(level, basis.result.centroid)
    is_rounding_noise = abs(moment) <= 1e-11 * basis.plastic_moment
    return 0.0 if is_rounding_noise else moment, level
