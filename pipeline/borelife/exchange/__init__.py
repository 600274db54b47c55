"""Handing a part to other programs."""
