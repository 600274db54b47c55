"""field.vtu: the solved field at the case's load. A turning part is stored as the one sector that repeats."""

from pathlib import Path

import numpy as np

from borelife.elasticity.field import Field
from borelife.elasticity.tensors import transformed
from borelife.mesh.symmetry import frames, join
from borelife.mesh.writers import write_vtu
from borelife.result.record import Result
from borelife_geometry.model import Floats, Ints


def write_field(path: Path, field: Field, result: Result) -> None:
    model, load = field.model, result.case.load._peak
    copies = len(field.stress)
    joined, placements = join(model.mesh, model.sectors, copies), frames(model.sectors)[:copies]

    def at_load(values: Floats) -> Floats:
        return (load * joined.gather(values)).astype(np.float32)

    zones = np.full(len(joined.mesh.points), -1, dtype=np.int32)
    for number, zone in enumerate(model.zones.values()):
        zones[joined.nodes[:, model.mesh.face_nodes(zone.faces)]] = number
    arrays: dict[str, Floats | Ints] = {
        "max_principal_stress": at_load(field.envelope),
        "stress": at_load(np.array([transformed(*pair) for pair in zip(field.stress[:, 0], placements, strict=True)])),
        "displacement": at_load(field.displacement[:, 0] @ placements.swapaxes(1, 2)),
        "zone": zones,
    }
    if field.shaft_angles is not None:
        # Of the two instants at a jump, keep the one after it.
        instants = {f"{round(angle, 6):05.1f}": k for k, angle in enumerate(field.shaft_angles) if angle < 360 - 1e-6}
        arrays |= {
            f"principal_stress_at_{angle}": at_load(field.first_principal[:, k]) for angle, k in instants.items()
        }
    write_vtu(path, joined.mesh, arrays)
