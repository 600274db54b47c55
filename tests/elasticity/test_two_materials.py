"""A bonded compound tube, each ring of which is Lamé's."""

from dataclasses import replace

import numpy as np
import pytest

from borelife.elasticity.solve import solve
from borelife.elasticity.stiffness import Elastic
from borelife.hotspots.find import find_hot_spots
from borelife.hotspots.spot import Gauge
from borelife.hotspots.terrain import terrain_of
from borelife_geometry.model import Support, Zone
from support import BRONZE, tube

STEEL = Elastic(210000, 0.3)
BORE, BOND, OUTSIDE = 12.5, 17, 21


def hoop_stresses():
    """In plane strain each ring moves by u = a r + b / r; the four constants follow from the radial stress and u."""

    def stress(material, radius, sign):
        return np.array(
            [2 * (material.lame_lambda + material.shear_modulus), sign * 2 * material.shear_modulus / radius**2]
        )

    conditions = [
        [*stress(BRONZE, BORE, -1), 0, 0],
        [*stress(BRONZE, BOND, -1), *-stress(STEEL, BOND, -1)],
        [BOND, 1 / BOND, -BOND, -1 / BOND],
        [0, 0, *stress(STEEL, OUTSIDE, -1)],
    ]
    constants = np.linalg.solve(conditions, [-1, 0, 0, 0])
    return lambda r: stress(BRONZE, r, 1) @ constants[:2], lambda r: stress(STEEL, r, 1) @ constants[2:]


@pytest.mark.parametrize(("sectors", "use_symmetry"), [(8, True), (1, True), (8, False)])
def test_each_ring_has_its_own_stress(sectors, use_symmetry):
    model = tube(BORE, OUTSIDE, 3, 1.3, sectors, bond=BOND)
    zones = {name: Zone((model.surfaces[name],)) for name in ("bore", "outside")}
    model = replace(model, zones=zones, supports=(*model.supports, Support("top", (2,))))
    field = solve(model, BRONZE, STEEL, use_symmetry=use_symmetry)
    spots = find_hot_spots(terrain_of(field, Gauge()))
    inner, outer = hoop_stresses()
    assert outer(BOND) > 1.5 * inner(BOND)
    for body, (name, hoop, start) in enumerate([("bore", inner, BORE), ("outside", outer, OUTSIDE)]):
        assert spots[name].stress_per_load == pytest.approx(hoop(start), rel=0.005)
        radii = np.linspace(start, BOND, 9)
        stress, _ = field.probe(np.column_stack([0.8 * radii, 0.6 * radii, np.full(9, 1.5)]), body)
        assert stress == pytest.approx([hoop(radius) for radius in radii], rel=0.015)
