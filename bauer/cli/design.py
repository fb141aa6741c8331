"""bauer moment, axial, elastic-core, beam and cover-plate"""

import re
import sys
import textwrap
from collections.abc import Callable
from typing import Any

import click

import bauer
from bauer.cli import options, terminal
from bauer.cli.outputs import Outputs, show, with_reading
from bauer.design.basis import ABOUT_Y, Design
from bauer.design.beam import LOADS, SUPPORTS
from bauer.section.section import Section


def _split(separator: str) -> Callable[[click.Context, click.Parameter, str | None], Any]:
    """An option's callback, which turns its text into a list."""
    return lambda _, __, text: None if text is None else re.split(separator, text.strip())


_as_pair, _as_list = _split(r"[xX×*]"), _split(r"[,;\s]+")
_factors = options.together(
    options.code,
    click.option("--phi", metavar="F", help="Resistance factor that multiplies (LRFD, CSA)."),
    click.option("--omega", metavar="F", help="Safety factor that divides (ASD)."),
    click.option(
        "--gamma-m0", metavar="F", help="Partial factor that divides (IS 800, Eurocode 3)."
    ),
)
_span = click.option("--span", required=True, metavar="LENGTH", help="A bare number is m or ft.")
_stiffness = click.option(
    "--youngs-modulus", metavar="STRESS", help="Default: 200000 MPa, or 29000 ksi."
)


@click.command(cls=options.SectionCommand, no_args_is_help=True)
@options.axis
@_factors
@click.option("--hogging", is_flag=True, help="With --code: the bottom is in compression.")
@click.option(
    "--slab",
    metavar="BxT",
    callback=_as_pair,
    help="A concrete slab on top: effective width x thickness.",
)
@click.option("--fc", metavar="STRESS", help="The slab's cylinder strength: MPa, or ksi.")
@click.option("--slab-gap", metavar="LENGTH", help="A haunch or a deck's ribs, under the slab.")
@click.option("--connection", metavar="SHARE", help="Of full shear connection: 0.6, 60% or 300kip.")
@click.option("--modular-ratio", metavar="N", help="Add the transformed elastic properties.")
@options.plot("the section and its stress blocks")
@options.section
def moment(section: Section, **given: Any) -> None:
    """Work out My, Mp and a design resistance. SECTION is as for calc.

    \b
      bauer moment W14X90 --fy 50 --phi 0.9
      bauer moment HEA 300 --fy 355 --code en1993
      bauer moment W18X40 --fy 50 --slab 81x4 --fc 4
    """
    _run(bauer.moment, section, **given)


@click.command(cls=options.SectionCommand, no_args_is_help=True)
@click.option(
    "--axial-force",
    required=True,
    metavar="FORCE",
    help="Compression is positive. A bare number is kN or kip.",
)
@options.axis
@options.plot("the N-M curve")
@options.section
def axial(section: Section, **given: Any) -> None:
    """Reduce the plastic moment for an axial force. SECTION is as for calc.

    \b
      bauer axial HEB 200 --fy 355 --axial-force 900kN --plot nm.png
    """
    _run(bauer.axial, section, **given)


@click.command("elastic-core", cls=options.SectionCommand, no_args_is_help=True)
@click.option("--core-depth", metavar="LENGTH", help="A bare number is mm or in.")
@click.option("--curvature", metavar="K", help="In its place. A bare number is 1/m or 1/in.")
@_stiffness
@options.axis
@options.plot("moment against curvature")
@options.section
def elastic_core(section: Section, **given: Any) -> None:
    """Find the moment with an elastic core left. SECTION is as for calc.

    \b
      bauer elastic-core 100x200 --fy 250 --core-depth 100
    """
    _run(bauer.elastic_core, section, **given)


@click.command(cls=options.SectionCommand, no_args_is_help=True)
@_span
@click.option(
    "--supports",
    type=click.Choice(list(SUPPORTS), case_sensitive=False),
    default="simple",
    show_default=True,
)
@click.option(
    "--load", type=click.Choice(LOADS, case_sensitive=False), default="uniform", show_default=True
)
@click.option(
    "--position",
    metavar="LENGTH",
    help="Of a point load from the left: m, ft or L/3. Default: midspan, or a cantilever's tip.",
)
@options.axis
@_factors
@options.section
def beam(section: Section, **given: Any) -> None:
    """Find a span's first-yield and collapse loads. SECTION is as for calc.

    \b
      bauer beam 15x1 1x15 8x1 --units in --fy 50 --span 24ft --load point
    """
    _run(bauer.beam, section, **given)


@click.command("cover-plate", cls=options.SectionCommand, no_args_is_help=True)
@_span
@click.option(
    "--service-load", required=True, metavar="LOAD", help="A bare number is kN/m or kip/ft."
)
@click.option(
    "--factored-load",
    required=True,
    metavar="LOAD",
    help="The same. For ASD, the service load again.",
)
@click.option(
    "--spacing", metavar="LENGTH", help="For loads in kN/m2 or psf. A bare number is m or ft."
)
@click.option(
    "--deflection-limit", required=True, metavar="L/360", help="Or a length, in mm or in."
)
@click.option("--depth-limit", metavar="LENGTH", help="A bare number is mm or in.")
@click.option(
    "--plate", metavar="BxT", callback=_as_pair, help="Check this plate, and do not search."
)
@click.option(
    "--cut-off",
    metavar="LENGTH",
    help="With --plate: where it starts, in mm or in from each support.",
)
@click.option(
    "--stock-widths",
    metavar="LIST",
    callback=_as_list,
    help='Stock widths to search, such as "180 200 250".',
)
@click.option(
    "--stock-thicknesses", metavar="LIST", callback=_as_list, help="Stock thicknesses to search."
)
@_factors
@_stiffness
@options.plot("the moments against the stepped resistance")
@options.section
def cover_plate(section: Section, **given: Any) -> None:
    """Design or check cover plates on both flanges of a simply supported beam.

    SECTION is the bare beam, as for calc. The exit status is 1 if the design fails.

    \b
      bauer cover-plate "ISHB 450 @ 92.5" --fy 250 --gamma-m0 1.1 --span 8.2m
        --service-load 53.25kN/m --factored-load 80kN/m
        --deflection-limit L/360 --depth-limit 500
    """
    _run(bauer.cover_plate, section, **given)


def _run(
    method: Callable[..., Design],
    section: Section,
    as_json: bool,
    output: str | None,
    force: bool,
    plot: str | None = None,
    **given: Any,
) -> None:
    design = method(section, **given)
    outputs = Outputs(output, plot, force, section)
    if as_json:
        terminal.show_json(with_reading(section, design.to_dict()))
    else:
        show(section, _describe(design))
    outputs.write(design)
    sys.exit(1 if getattr(design, "failures", None) else 0)


def _describe(design: Design) -> str:
    title = f"Bending about {design._basis.result._about}."
    blocks = [
        f"{title} {ABOUT_Y}" if design.axis == "y" else title,
        terminal.aligned(list(design._lines()), "<<"),
    ]
    if (failures := getattr(design, "failures", None)) is not None:
        blocks.append(f"FAILS: {', '.join(failures)}." if failures else "The design passes.")
    return "\n\n".join([*blocks, *(textwrap.fill(note, 79) for note in design.notes)])
