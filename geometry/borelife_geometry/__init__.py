"""Parts and their meshing: the only code that imports gmsh. Internal to borelife; its names may change."""
