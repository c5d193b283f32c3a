"""The columns of every table, for the report and the schedules."""
