"""How the whole stress tensor changes below a hot spot."""

import numpy as np

from borelife.cycle.tensors import transformed
from borelife.elasticity.field import Field
from borelife.hotspots.sections import GRAZING
from borelife.hotspots.sites import Site
from borelife.mesh.locate import locate
from borelife_geometry.model import Floats

_SAMPLES = 13


def tensor_slopes(field: Field, copy: int, site: Site, thickness: float) -> Floats:
    """dS/dx [solve, 6] along the inward normal, in 1/mm per unit load and in the part's axes.

    It is that of a parabola through two elements, so it errs on the low side where the stress falls steeply.
    """
    depths = np.linspace(0, min(2 * site.element_size, 0.7 * thickness), _SAMPLES)
    found = locate(field.model.mesh, site.point + depths[:, None] * site.inward, field.model.bodies == site.body)
    inside = np.logical_and.accumulate(found.clearance > GRAZING)
    if inside.sum() < _SAMPLES / 3:  # the line leaves the sector that was meshed
        return np.zeros((field.stress.shape[1], 6))
    samples = np.einsum("pn,spnc->psc", found.weights[inside], field.stress[copy][:, found.nodes[inside]])
    slopes = np.polynomial.polynomial.polyfit(depths[inside], samples.reshape(len(samples), -1), 2)[1]
    return transformed(slopes.reshape(-1, 6), site.frame)
