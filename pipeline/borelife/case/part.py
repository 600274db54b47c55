"""What every kind of part tells the later stages."""

from dataclasses import dataclass
from typing import Annotated, ClassVar, Self

from borelife.case.keys import Number
from borelife.case.load import Load
from borelife.case.table import Table, refuse
from borelife.case.units import ROUGHNESS


@dataclass(frozen=True, kw_only=True)
class Part(Table):
    _name = "part."
    kind: ClassVar[str]
    _nominal_zone: ClassVar[str | None] = None  # whose K_t is the margin of the published comparison

    roughness_rz: Annotated[float | None, Number(ROUGHNESS, least=0, most=1000)] = None

    def _filled(self) -> Self:
        """With every default written out."""
        return self

    def _check_load(self, load: Load) -> None:
        if load.lengths is not None:
            refuse("load.lengths", f"wets the bores of a block, but this part is a {self.kind}. Remove it.")

    def _dimensions(self) -> dict[str, float]:
        """Those that follow from the given ones."""
        return {}

    def _caveats(self) -> list[str]:
        """Warnings that are due whatever the stress."""
        return []
