"""The cylinder block of an axial-piston machine."""
