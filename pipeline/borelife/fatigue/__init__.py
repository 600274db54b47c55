"""Fatigue formulas on numbers and arrays. Stresses are in MPa, and logarithms are decimal."""
