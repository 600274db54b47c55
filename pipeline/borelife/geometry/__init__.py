"""From a case's part to its model. The parts themselves are built in `borelife_geometry`."""
