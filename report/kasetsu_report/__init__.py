"""A plan as an HTML report and as CSV schedules."""

from kasetsu_report.plan_report import report
from kasetsu_report.plan_schedules import schedules

__all__ = ["report", "schedules"]
