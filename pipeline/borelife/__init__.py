"""From a pressurised hydraulic part's dimensions to its endurance limit and lifetime.

>>> import borelife
>>> result = borelife.run("published-210.25", {"load.pressure": "200 bar"})
>>> round(result.endurance_load, 1), round(result.hours, -1)
(19.4, 790.0)

The names in `__all__` are the public interface. The subpackages are the stages of the work, and may change.
"""

from typing import TYPE_CHECKING

from borelife.api import export, inspect, read_result, run
from borelife.basics.errors import InputError
from borelife.basics.version import VERSION
from borelife.case.case import Case
from borelife.case.load import Load, Overload
from borelife.case.material import Material
from borelife.case.reading import example, read_case
from borelife.case.settings import Meshing
from borelife.cycle.api import equivalent_stress
from borelife.fitting.api import fit
from borelife.fitting.record import Fit
from borelife.histories.api import count
from borelife.histories.record import Count
from borelife.methods import Fatigue
from borelife.methods.similarity.keys import Curve
from borelife.parts.block.bushing import Bushing
from borelife.parts.block.keys import Block
from borelife.parts.block.kidney import Kidney
from borelife.parts.block.unloading import Unloading
from borelife.parts.file.keys import FilePart
from borelife.parts.keyhole.keys import Keyhole
from borelife.parts.known_stress.keys import KnownStress
from borelife.parts.oil_port.keys import OilPortCylinder
from borelife.result.record import Result, ZoneResult
from borelife.result.study import Study

if TYPE_CHECKING:
    from borelife.studies.api import optimize, read_study, sweep

__version__ = VERSION
__all__ = [
    "Block",
    "Bushing",
    "Case",
    "Count",
    "Curve",
    "Fatigue",
    "FilePart",
    "Fit",
    "InputError",
    "Keyhole",
    "Kidney",
    "KnownStress",
    "Load",
    "Material",
    "Meshing",
    "OilPortCylinder",
    "Overload",
    "Result",
    "Study",
    "Unloading",
    "ZoneResult",
    "count",
    "equivalent_stress",
    "example",
    "export",
    "fit",
    "inspect",
    "optimize",
    "read_case",
    "read_result",
    "read_study",
    "run",
    "sweep",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """The studies load when they are asked for, which a single run is spared."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from borelife.studies import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
