"""Pictures of a result. Only this stage imports pyvista and matplotlib, and only the viewer needs a display."""
