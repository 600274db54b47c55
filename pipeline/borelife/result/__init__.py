"""The result of a run: putting it together, and storing it."""
