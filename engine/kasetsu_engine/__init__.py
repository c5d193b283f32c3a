"""The engineering of kasetsu, in metres and kilonewtons. Internal: programs use `kasetsu`."""

__version__ = "0.1.0"
