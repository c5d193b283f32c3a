"""A plan as an HTML report and CSV schedules. Internal: programs use `kasetsu`."""
