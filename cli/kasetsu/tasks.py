"""What runs inside a worker."""

from typing import Any

import msgspec

from kasetsu import plan_json, stages, summaries
from kasetsu.jobs import Job
from kasetsu.output import Files
from kasetsu.screen import Screen
from kasetsu.worker import note


def plan(job: Job) -> tuple[Files, Screen]:
    """Notes each phase, and then the packed plan, before it writes its share of the files."""
    from kasetsu_ifc.read import read_model

    note("reading")
    inputs = stages.with_layouts(job.inputs, job.layouts)
    model = read_model(job.models, job.settings.geometry.kernel)
    result = stages.planned(model, job.settings, inputs, note)
    note("writing")
    note(stages.packed(result))
    return stages.annotated(model, result) | stages.records(result), summaries.of_plan(result)


def inspect(job: Job) -> tuple[Any, Screen]:
    from kasetsu_engine import inspection
    from kasetsu_ifc.read import read_model

    building, inputs = read_model(job.models, job.settings.geometry.kernel).selected(job.settings)
    found = inspection.inspect(building, job.settings, inputs)
    return plan_json.rounded(msgspec.to_builtins(found)), summaries.of_inspection(found)


def warm_up() -> None:
    """Imports what `draw` needs, while the model is still being read."""
    import kasetsu_dxf

    kasetsu_dxf.warm_up()


def draw(packed: bytes) -> Files:
    result = stages.unpacked(packed)
    return stages.drawings(result) | stages.report(result)
