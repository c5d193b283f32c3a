"""The figures that the report shows."""

from collections.abc import Iterator

from kasetsu_dxf.graphics.items import Figure
from kasetsu_dxf.views import elevation, key_plan, overview, section, stages, struts
from kasetsu_engine.plan import Plan


def figures(plan: Plan) -> Iterator[tuple[str, Figure]]:
    if plan.blocks:
        yield "overview", overview.picture(plan)
        yield "key_plan", key_plan.picture(plan)
    for face, tie in section.typical(plan)[:1]:
        yield "section", section.picture(plan, face, tie)
    for face in plan.scaffold.faces:
        yield f"face/{face.id}", elevation.picture(plan, face)
    if getattr(plan, "demolition", None):
        for stage, standing in stages.with_ties(plan, plan.demolition.stages):
            if stage.by_face:
                yield f"stage/{stage.id}", stages.picture(plan, stage, standing)
    if getattr(plan, "struts", None):
        for n, level in enumerate(struts.levels_of(plan, plan.struts), 1):
            yield f"struts/{n}", struts.picture(plan, plan.struts, *level)
