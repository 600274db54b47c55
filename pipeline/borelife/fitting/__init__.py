"""A material's S-N curve and sensitivity, from its fatigue tests."""
