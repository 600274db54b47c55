import numpy as np

from borelife.parts.file.keys import shipped_or_own
from borelife_geometry import files


def test_the_middle_nodes_lie_where_gmsh_would_put_them(monkeypatch):
    def by_gmsh(gmsh, _):
        gmsh.model.mesh.setOrder(2)
        return files._numbered(gmsh, {})

    def cells():
        found = files.mesh_step(shipped_or_own("kidney-block"), 3)
        points = np.zeros((found.numbers.max() + 1, 3))
        points[found.numbers] = found.points
        return points[found.blocks[0][1]]

    ours = cells()
    monkeypatch.setattr(files, "_quadratic", by_gmsh)
    assert np.abs(ours - cells()).max() < 1e-9
    assert np.abs(ours[:, 4] - ours[:, :2].mean(axis=1)).max() > 0.1, "some are curved"
