"""Each zone's peak stress, and the stress around it, taken from a solved field."""
