"""IFC in and out. Internal: programs use `kasetsu`."""

from pathlib import Path

SUFFIXES = (".ifc", ".ifczip")
IDS = Path(__file__).with_name("kasetsu.ids")
