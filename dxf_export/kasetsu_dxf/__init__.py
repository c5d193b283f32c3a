"""A plan as drawings. Internal: programs use `kasetsu`."""
