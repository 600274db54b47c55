"""Each kind of part that has a shape registers its two builders here."""

from functools import singledispatch
from pathlib import Path

from borelife.case.block import Block
from borelife.case.case import Case
from borelife.case.load import Load
from borelife.case.part import Part
from borelife.errors import InputError
from borelife_geometry.block.build import block_model
from borelife_geometry.block.shape import BlockShape
from borelife_geometry.block.solid import write_step
from borelife_geometry.block.wetting import fixed_pattern, revolution
from borelife_geometry.model import Model

COARSENESS = {"draft": 1.5, "normal": 1.0, "fine": 0.7}  # the elements' size
_SHAFT_STEP = 13  # degrees, at most, at normal accuracy


def model_of(case: Case) -> Model:
    return build_model(case.part, case.load, COARSENESS[case.mesh.accuracy])


@singledispatch
def build_model(part: Part, load: Load, coarseness: float) -> Model:
    raise _shapeless(part)


@singledispatch
def write_solid(part: Part, path: Path) -> None:
    raise _shapeless(part)


def _shapeless(part: Part) -> InputError:
    return InputError(f"part.kind: a {part.kind} part has no shape to export. Use a case with dimensions.")


@build_model.register
def _block_model(part: Block, load: Load, coarseness: float) -> Model:
    sizes = part._sizes()
    if load.lengths is None:
        wetting = revolution(part.cylinders, sizes["stroke"], sizes["dead_length"], _SHAFT_STEP * coarseness)
    else:
        wetting = fixed_pattern(load.lengths)
    return block_model(_block_shape(part), wetting, coarseness)


@write_solid.register
def _block_solid(part: Block, path: Path) -> None:
    write_step(_block_shape(part), path)


def _block_shape(part: Block) -> BlockShape:
    sizes = part._sizes()
    return BlockShape(
        cylinders=part.cylinders,
        pitch_radius=sizes["pitch_radius"],
        bore_radius=sizes["bore_diameter"] / 2,
        outer_radius=part.outer_diameter / 2,
        centre_radius=sizes["centre_diameter"] / 2,
        port_radius=sizes["port_diameter"] / 2,
        bottom_radius=sizes["bottom_radius"],
        length=sizes["length"],
        floor=sizes["length"] - sizes["bore_depth"],
    )
