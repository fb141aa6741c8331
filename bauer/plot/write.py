"""Save a picture of a section or of a design."""

import textwrap
from io import BytesIO

from matplotlib import rc_context

from bauer.amounts import Amount
from bauer.design.basis import Design
from bauer.engine.properties import analyse
from bauer.files import PICTURE_SUFFIXES, PathLike, check_target, write_bytes
from bauer.plot.design import draw_picture
from bauer.plot.interaction import draw_interaction
from bauer.plot.section import draw_section
from bauer.section.section import Section, given_fy
from bauer.sizes import Axis, axes_of
from bauer.typed.text import section_of


def write_plot(
    section: Section | Design | str,
    path: PathLike,
    *,
    axis: Axis = "x",
    fy: Amount | None = None,
    overwrite: bool = False,
    interaction: bool = False,
) -> None:
    """Draw the section to a .png, .svg or .dxf file. `axis` and `fy` are as for `analyse`.

    `interaction` draws its Mx–My curve instead. For the result of `axial`, `elastic_core` or
    `cover_plate`, draw its curve.
    """
    design = section if isinstance(section, Design) else None
    if isinstance(section, Design):
        section._refuse_others(axis, fy)
        section = section._basis.section
    section, fy = given_fy(section_of(section), fy)
    suffixes = PICTURE_SUFFIXES if design or interaction else (*PICTURE_SUFFIXES, ".dxf")
    target, file = check_target(path, suffixes, overwrite, section.source), BytesIO()
    results = [] if design or interaction else [analyse(section, a, fy=fy) for a in axes_of(axis)]
    if target.suffix.lower() == ".dxf":
        from bauer.plot.dxf import as_dxf

        write_bytes(target, as_dxf(results[0]._seen, results))
        return
    with rc_context({"svg.fonttype": "none", "font.size": 9}):
        if design:
            figure = draw_picture(design._picture(), design.units)
        elif interaction:
            figure = draw_interaction(section, fy)
        else:
            figure = draw_section(results)
        caption = textwrap.fill(section.read_as, 90)
        figure.axes[-1 if results else 0].annotate(
            caption, (0, 0), (0, -40), "axes fraction", "offset points", va="top"
        )
        figure.savefig(file, format=target.suffix[1:].lower(), dpi=150, bbox_inches="tight")
    write_bytes(target, file.getvalue())
