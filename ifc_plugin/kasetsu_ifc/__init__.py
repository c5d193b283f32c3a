"""IFC in and out. Internal: programs use `kasetsu`."""
