"""The solved part."""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property

import numpy as np

from borelife.basics.threads import side_by_side
from borelife.cycle.stresses import Stresses
from borelife.cycle.tensors import first_principal
from borelife.mesh.locate import locate
from borelife.mesh.symmetry import fold
from borelife_geometry.model import Course, Floats, Ints, Model


@dataclass(frozen=True, eq=False)
class Field:
    """A few unit solves, on those copies of the model's mesh that differ, each in the mesh's own frame.

    A turning part has two such copies, one sector, and its solves are the instants of a revolution.
    """

    model: Model
    displacement: Floats  # [copy, solve, node, xyz]
    stress: Floats  # [copy, solve, node, 6]
    noise: Floats  # [copy, solve, node]: the scatter of the elements' own stress about `stress`; 0 inside
    oil: Floats  # [copy, solve, node]: its pressure on the surface
    _: KW_ONLY
    courses: tuple[Course, ...] = (Course(),)
    static: "Field | None" = None  # one solve, which does not scale with the load
    shaft_angles: Floats | None = None  # [solve], in degrees
    mix: Floats | None = None  # [instant, solve]: the instants that are searched; by default each solve is one

    def at_instants(self, values: Floats) -> Floats:
        """From values [solve, ...]."""
        return values if self.mix is None else np.tensordot(self.mix, values, 1)

    def instants(self, copy: int) -> Iterator[Floats]:
        """The stress [node, 6] of a unit load at each."""
        stress = self.stress[copy]
        return iter(stress) if self.mix is None else (np.tensordot(shares, stress, 1) for shares in self.mix)

    @property
    def noise_mix(self) -> Floats:
        """[instant, solve]: the solves' noises may add up, whatever their signs."""
        return np.eye(self.noise.shape[1]) if self.mix is None else np.abs(self.mix)

    def negated(self) -> "Field":
        return replace(self, stress=-self.stress, displacement=-self.displacement, oil=np.zeros_like(self.noise))

    def stresses(self, copy: int, nodes: Ints) -> Stresses:
        tensors, oil = self.stress[copy][:, nodes].swapaxes(0, 1), self.oil[copy][:, nodes].T
        if self.static is None:
            return Stresses(self.courses, tensors, oil, 0 * tensors[:, 0], 0 * oil[:, 0])
        return Stresses(self.courses, tensors, oil, self.static.stress[copy, 0, nodes], self.static.oil[copy, 0, nodes])

    @cached_property
    def first_principal(self) -> Floats:
        """σ₁ of a unit load, as [copy, instant, node]."""
        copies = side_by_side(lambda copy: list(map(first_principal, self.instants(copy))), range(len(self.stress)))
        return np.array(copies, dtype=np.float32)

    @cached_property
    def envelope(self) -> Floats:
        """Each node's largest σ₁, as [copy, node]."""
        return self.first_principal.max(axis=1).astype(float)

    def probe(self, points: Floats, body: int = 0) -> tuple[Floats, Floats]:
        """The envelope at points [..., xyz] of the whole part, and their clearance: negative outside this body."""
        copies, folded = fold(points.reshape(-1, 3), self.model.sectors)
        found = locate(self.model.mesh, folded, self.model.bodies == body)
        values = np.sum(found.weights * self.envelope[copies[:, None] % len(self.stress), found.nodes], axis=1)
        return values.reshape(points.shape[:-1]), found.clearance.reshape(points.shape[:-1])
