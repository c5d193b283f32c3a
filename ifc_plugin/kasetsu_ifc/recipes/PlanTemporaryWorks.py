"""An IfcPatch recipe. IfcPatch loads it by its file name, from the folder that IFCPATCH_RECIPE_DIR names."""

import logging
import tomllib
from pathlib import Path
from typing import Any

import ifcopenshell
import msgspec

from kasetsu_engine import planner
from kasetsu_engine.findings import refusal
from kasetsu_engine.settings import Settings
from kasetsu_ifc.annotate import annotate
from kasetsu_ifc.read import read_text

_LEVELS = {
    "info": logging.INFO,
    "warning": logging.WARNING,
    "provisional": logging.WARNING,
    "ng": logging.ERROR,
}


class Patcher:
    def __init__(
        self,
        file: Any,
        logger: logging.Logger | None = None,
        wind_speed: str = "",
        terrain: str = "",
        settings: str = "",
    ) -> None:
        """Add kasetsu's scaffold, ties, cuts and strut results to a copy of the model

        What an earlier run added is replaced. Every finding goes to the log.

        :param wind_speed: The site's reference wind speed in m/s. A model of struts alone needs none.
        :param terrain: The terrain class, from 1 to 5.
        :param settings: A kasetsu settings file in UTF-8, for everything else.
        :filter_glob settings: *.toml

        Example:

        .. code:: python

            output = ifcpatch.execute({"file": model, "recipe": "PlanTemporaryWorks", "arguments": [18, 4]})
            ifcpatch.write(output, "annotated.ifc")
        """
        self.file, self.logger = file, logger or logging.getLogger("IFCPatch")
        self.settings = _settings(settings, speed=wind_speed, terrain=terrain)

    def patch(self) -> None:
        model = read_text(self.file.to_string().encode(), "model.ifc", self.settings.geometry.kernel)
        building, inputs = model.selected(self.settings)
        plan = planner.plan(building, self.settings, inputs)
        for found in plan.findings:
            self.logger.log(_LEVELS[found.severity], "%s: %s", found.code, found.message)
        self.file_patched = ifcopenshell.file.from_string(annotate(model, plan)["annotated.ifc"].decode())


def _settings(path: str, **wind: object) -> Settings:
    try:
        tables = tomllib.loads(Path(path).read_text(encoding="utf-8-sig")) if path else {}
        given = {key: value for key, value in wind.items() if value not in ("", None)}
        settings = msgspec.convert(tables | {"wind": tables.get("wind", {}) | given}, Settings, strict=False)
    except (OSError, TypeError, ValueError, msgspec.ValidationError) as error:
        raise refusal("ifc.recipe_settings", reason=str(error)) from error
    if schedule := settings.demolition.bar_schedule or settings.struts.schedule:
        raise refusal("ifc.recipe_schedule", file=schedule)
    return settings
