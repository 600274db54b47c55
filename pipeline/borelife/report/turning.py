"""The cut part as a view that turns in the browser. turn.js draws it, and needs no WebGL."""

import base64
import json
from importlib import resources

import numpy as np
from matplotlib import colormaps

from borelife.pictures.cutaway import ELEVATION, Cutaway
from borelife.pictures.style import COLOUR_MAP
from borelife.report.markup import Html, tag
from borelife_geometry.model import Floats, Ints

_MOST_TRIANGLES = 160_000  # which keeps the page under 8 MB and the view quick


def turning_view(view: Cutaway, still: Html) -> Html:
    """The still picture is what prints, and what shows without scripts."""
    centre = (view.points.min(axis=0) + view.points.max(axis=0)) / 2
    radius = np.linalg.norm(view.points - centre, axis=1).max()
    points = (view.points - centre) / radius
    kept, triangles = _thinned(points, view.normals, view.triangles)
    scene = {
        "points": _packed(32767 * points[kept], "<i2"),
        "normals": _packed(127 * view.normals[kept], "i1"),
        "levels": _packed(255 * np.clip(view.stress[kept] / view.top, 0, 1), "u1"),
        "triangles": _packed(triangles, "<u4"),
        "palette": _packed(255 * colormaps[COLOUR_MAP](np.arange(256))[:, :3], "u1"),
        "spot": ((view.spot - centre) / radius).tolist(),
        "label": view.label,
        "top": view.top,
        "azimuth": view.azimuth,
        "elevation": ELEVATION,
    }
    data = tag("script", Html(json.dumps(scene).replace("<", "\\u003c")), type="application/json", id="scene")
    script = tag("script", Html((resources.files(__package__) / "turn.js").read_text("utf-8")))
    canvas = tag("canvas", id="view", tabindex="0", role="img", **{"aria-label": "The part in 3D; arrow keys turn it"})
    return tag("div", still, canvas, data, script, class_="view")


def _thinned(points: Floats, normals: Floats, triangles: Ints) -> tuple[Ints, Ints]:
    """Merges the points in ever larger boxes, until few enough triangles are left. Sharp edges keep their two sides."""
    kept, fewer, box = np.arange(len(points)), triangles, 0.002
    while len(fewer) > _MOST_TRIANGLES:
        keys = np.column_stack([points / box, normals]).round().astype(int)
        _, kept, numbers = np.unique(keys, axis=0, return_index=True, return_inverse=True)
        fewer, box = numbers.ravel()[triangles], 1.4 * box
        fewer = fewer[(fewer != np.roll(fewer, 1, axis=1)).all(axis=1)]
    return kept, fewer


def _packed(values: np.ndarray, kind: str) -> str:
    return base64.b64encode(np.rint(values).astype(kind).tobytes()).decode()
