"""Work on any mesh: its elements' shapes, its symmetry, finding points in it, and writing it out."""
