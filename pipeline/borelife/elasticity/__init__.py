"""Linear elasticity: from a model under unit load to its stress field."""
