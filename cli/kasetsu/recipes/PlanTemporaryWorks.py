"""An IfcPatch recipe. IfcPatch loads it by its file name, from the folder that IFCPATCH_RECIPE_DIR names."""

import logging
from pathlib import Path
from typing import Any

import ifcopenshell

from kasetsu import layers, pipeline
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
        :param settings: A kasetsu settings file, for everything else.
        :filter_glob settings: *.toml

        Example:

        .. code:: python

            output = ifcpatch.execute({"file": model, "recipe": "PlanTemporaryWorks", "arguments": [18, 4]})
            ifcpatch.write(output, "annotated.ifc")
        """
        self.file, self.logger = file, logger or logging.getLogger("IFCPatch")
        wind = {"wind.speed": wind_speed, "wind.terrain": terrain}
        sources = [layers.from_file(Path(settings))] if settings else []
        sources.append(
            layers.from_values(
                {key: v for key, v in wind.items() if v not in ("", None)}, "PlanTemporaryWorks"
            )
        )
        self.settings, self.inputs = layers.with_schedules(layers.combined(sources))

    def patch(self) -> None:
        model = read_text(self.file.to_string().encode(), "model.ifc", self.settings.geometry.kernel)
        plan = pipeline.planned(model, self.settings, self.inputs, None)
        for found in plan.findings:
            self.logger.log(_LEVELS[found.severity], "%s: %s", found.code, found.message)
        self.file_patched = ifcopenshell.file.from_string(annotate(model, plan)["annotated.ifc"].decode())
