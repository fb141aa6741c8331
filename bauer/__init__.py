"""The plastic section modulus of steel sections, by D. B. Bauer's row-per-rectangle method."""

from importlib import import_module
from typing import TYPE_CHECKING

from bauer import shapes
from bauer.engine.properties import analyse
from bauer.engine.result import Result
from bauer.errors import BauerError, BauerWarning, InputError, OutputError, SectionError
from bauer.section.section import Section, combine
from bauer.section.stack import stack
from bauer.typed.text import parse_section
from bauer.version import __version__

__all__ = [
    "BauerError",
    "BauerWarning",
    "InputError",
    "OutputError",
    "Report",
    "Result",
    "Section",
    "SectionError",
    "__version__",
    "analyse",
    "analyse_many",
    "analyse_stacks",
    "axial",
    "beam",
    "combine",
    "cover_plate",
    "elastic_core",
    "lookup",
    "moment",
    "parse_section",
    "read_section",
    "shapes",
    "stack",
    "verify",
    "write_plot",
    "write_workbook",
]

# A plain calculation should not wait for these, or for the libraries behind them.
_LOADED_ON_USE = {
    "Report": "bauer.audit.report",
    "analyse_many": "bauer.batch.many",
    "analyse_stacks": "bauer.engine.stacks",
    "axial": "bauer.design.axial",
    "beam": "bauer.design.beam",
    "cover_plate": "bauer.design.cover_plate",
    "elastic_core": "bauer.design.elastic_core",
    "lookup": "bauer.typed.by_name",
    "moment": "bauer.design.moment",
    "read_section": "bauer.inputs.read",
    "verify": "bauer.audit.verify",
    "write_plot": "bauer.plot.write",
    "write_workbook": "bauer.workbook.write",
}

if TYPE_CHECKING:
    from bauer.audit.report import Report
    from bauer.audit.verify import verify
    from bauer.batch.many import analyse_many
    from bauer.design.axial import axial
    from bauer.design.beam import beam
    from bauer.design.cover_plate import cover_plate
    from bauer.design.elastic_core import elastic_core
    from bauer.design.moment import moment
    from bauer.engine.stacks import analyse_stacks
    from bauer.inputs.read import read_section
    from bauer.plot.write import write_plot
    from bauer.typed.by_name import lookup
    from bauer.workbook.write import write_workbook
else:

    def __getattr__(name: str) -> object:
        if name not in _LOADED_ON_USE:
            raise AttributeError(f"module 'bauer' has no attribute {name!r}")
        globals()[name] = found = getattr(import_module(_LOADED_ON_USE[name]), name)
        return found

    def __dir__() -> list[str]:
        return __all__
