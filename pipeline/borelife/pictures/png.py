"""A picture as a PNG file."""

import struct
import zlib
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.util import find_spec
from itertools import pairwise
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from borelife.basics.files import SIGNATURE
from borelife.pictures.marks import Mark, Patch, Picture, Pixels, Stroke, Text, Window
from borelife_geometry.model import Floats

_ZOOM = 2  # the file's pixels for each of the picture's
_FINE = 2  # Pillow's lines are jagged, so they are drawn this much larger and then reduced
_NARROWING = 0.92  # the font runs wider than a browser's


def png(picture: Picture) -> bytes:
    large = Image.new("RGB", (_FINE * round(_ZOOM * picture.width), _FINE * round(_ZOOM * picture.height)), "white")
    _paint(large, picture.marks, np.array(picture.corner))
    image = large.reduce(_FINE)
    for mark in picture.marks:
        if isinstance(mark, Text):
            _write(image, mark, picture.corner)
    return encoded(np.asarray(image))


def encoded(colours: np.ndarray) -> bytes:
    """Of bytes [row, column, rgb]. Each row is stored less the one above; Pillow tries every filter, and takes long."""
    height, width, _ = colours.shape
    flat, rows = colours.reshape(height, -1), np.empty((height, 1 + 3 * width), dtype=np.uint8)
    rows[:, 0], rows[0, 1:] = 2, flat[0]
    np.subtract(flat[1:], flat[:-1], out=rows[1:, 1:])
    chunks = (
        b"IHDR" + struct.pack(">2I5B", width, height, 8, 2, 0, 0, 0),
        b"tEXtSoftware\0" + SIGNATURE.encode(),
        b"IDAT" + zlib.compress(rows.data, 1),
        b"IEND",
    )
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks
    )


def _paint(image: Image.Image, marks: Iterable[Mark], origin: Floats) -> None:
    pen, scale = ImageDraw.Draw(image, "RGBA"), _ZOOM * _FINE
    for mark in marks:
        if isinstance(mark, Stroke):
            for points in (dash for stretch in mark.stretches() for dash in _dashed(stretch, mark.dashes)):
                pen.line((scale * (points - origin)).ravel().tolist(), mark.colour, round(scale * mark.width))
        elif isinstance(mark, Patch):
            corners = (scale * np.subtract(mark.points, origin)).ravel().tolist()
            pen.polygon(corners, f"{mark.colour}{round(255 * mark.opacity):02x}")
        elif isinstance(mark, Pixels | Window):
            left, top, width, height = (round(scale * each) for each in np.subtract(mark.box, [*origin, 0, 0]))
            if isinstance(mark, Pixels):
                inside = Image.fromarray(mark.colours).resize((width, height), Image.Resampling.NEAREST)
            else:
                inside = image.crop((left, top, left + width, top + height))
                _paint(inside, mark.marks, np.array(mark.box[:2]))
            image.paste(inside, (left, top))


def _dashed(points: Floats, dashes: tuple[float, ...]) -> Iterator[Floats]:
    if not dashes:
        yield points
        return
    along = np.r_[0, np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum()]
    ends = np.r_[0, np.tile(dashes, 1 + int(along[-1] / sum(dashes))).cumsum()]
    places = np.column_stack([np.interp(ends, along, each) for each in points.T])
    yield from (np.array(pair) for pair in list(pairwise(places))[::2])


def _write(image: Image.Image, text: Text, corner: tuple[float, float]) -> None:
    size = _ZOOM * _NARROWING * text.size
    runs = [
        (piece, _font(round(size * (0.75 if is_low else 1)), text.is_bold), is_low) for piece, is_low in text.runs()
    ]
    starts = np.cumsum([0, *(font.getlength(piece) for piece, font, _ in runs)])
    mask = Image.new("L", (int(starts[-1]) + 2, round(1.6 * size)))
    for (piece, font, is_low), start in zip(runs, starts, strict=False):
        ImageDraw.Draw(mask).text((start, (1.15 + 0.2 * is_low) * size), piece, 255, font, "ls")
    back = text.lead * mask.width
    x, y = (-mask.height / 2, back - mask.width) if text.is_upright else (-back, -mask.height / 2)
    mask = mask.rotate(90, expand=True) if text.is_upright else mask
    image.paste(text.colour, (round(_ZOOM * (text.x - corner[0]) + x), round(_ZOOM * (text.y - corner[1]) + y)), mask)


@cache
def _font(size: int, is_bold: bool) -> ImageFont.FreeTypeFont:
    """The one that Matplotlib ships, which has Greek letters. Matplotlib itself is slow to import."""
    package = find_spec("matplotlib")
    assert package and package.origin
    path = Path(package.origin).parent / "mpl-data/fonts/ttf" / f"DejaVuSans{'-Bold' * is_bold}.ttf"
    try:
        return ImageFont.truetype(str(path) if path.exists() else path.name, size, layout_engine=ImageFont.Layout.BASIC)
    except OSError:  # some distributions take the fonts out
        return ImageFont.load_default(size)  # type: ignore[return-value]
