"""Each stage of the demolition: its orders, and the top of every face with the ties that come and go."""

from collections.abc import Iterator

from msgspec.structs import replace

from kasetsu_dxf.graphics.canvas import Canvas
from kasetsu_dxf.graphics.dimensions import chain
from kasetsu_dxf.graphics.items import Box, Figure, Symbol
from kasetsu_dxf.graphics.lettering import LARGE, NORMAL
from kasetsu_dxf.graphics.symbols import REACH
from kasetsu_dxf.graphics.tables import Column, Row, paragraph, table
from kasetsu_dxf.views import backdrop
from kasetsu_dxf.views.caption import (
    caption,
    findings_on,
    paper_of,
    picture_scale,
    remarks,
    status_text,
    with_legend,
)
from kasetsu_dxf.views.elevation import COARSEST, IN_PARTS, MARGINS
from kasetsu_dxf.views.tie_tables import raker_table, tie_table
from kasetsu_dxf.views.window import Window, between, match_lines, region, scale_for, shifted, tiled
from kasetsu_engine.demolition.stage_results import Stage, StageFace
from kasetsu_engine.plan import Plan
from kasetsu_engine.scaffold.results import Face, Tie
from kasetsu_engine.text import say
from kasetsu_engine.working import printed_ratio

_MOST_FINDINGS = 5

Standing = dict[str, list[Tie]]  # by face: the ties that are there as a stage begins


def with_ties(plan: Plan, stages: tuple[Stage, ...]) -> Iterator[tuple[Stage, Standing]]:
    standing = {face.id: list(face.ties) for face in plan.scaffold.faces}
    for stage in stages:
        yield stage, standing
        gone = set(stage.ties_removed)
        standing = {
            face: [t for t in (*ties, *(t for t in stage.ties_added if t.face == face)) if t.id not in gone]
            for face, ties in standing.items()
        }


def _faces(plan: Plan, stage: Stage) -> list[tuple[Face, StageFace]]:
    faces = {face.id: face for face in plan.scaffold.faces}
    return sorted(
        ((faces[state.face], state) for state in stage.by_face), key=lambda pair: -round(pair[0].length / 2)
    )


def _extent(plan: Plan, stage: Stage, face: Face, state: StageFace, standing: Standing) -> Box:
    """From a little under the lowest change to the top."""
    whole = backdrop.extent_of(plan, face)
    changes = [stage.floor, state.rest_top, *(t.node[2] for t in stage.ties_added if t.face == face.id)]
    changed = {*stage.ties_removed, *stage.stiffened}
    changes += [tie.node[2] for tie in standing[face.id] if tie.id in changed]
    changes += [raker.node[2] for raker in stage.rakers if raker.face == face.id]
    bottom = max(min(changes) - plan.ground - 1.2 * face.lift, whole.bottom)
    return whole._replace(bottom=bottom, top=max(state.work_top - plan.ground + 0.6, bottom + 1))


def views(plan: Plan, stage: Stage, standing: Standing) -> list[Figure]:
    paper, faces = paper_of(plan), _faces(plan, stage)
    sizes = [(backdrop.extent_of(plan, face).width, 1.0) for face in plan.scaffold.faces]
    scale = scale_for(sizes, MARGINS, paper, 200, 250, IN_PARTS)

    def parts(face: Face, state: StageFace) -> list[Figure]:
        def draw(window: Window) -> Figure:
            canvas = Canvas(plan.settings.lang, scale)
            _draw(canvas, plan, stage, face, state, standing[face.id], window, dimensioned=True)
            title = say("drawing.stage.face", stage=stage.id, face=face.id)
            facts = say(
                "drawing.stage.facts",
                added=state.added,
                removed=state.removed,
                top=backdrop.signed(state.rest_top - plan.ground),
                utilisation=printed_ratio(state.rest_utilisation),
            )
            caption(canvas, paper, title, state.status, [facts], window=window)
            return canvas.figure(say("drawing.stage.kind"), stage.id)

        seams = between(face.standards), between([z - plan.ground for z in face.lifts])
        return tiled(draw, _extent(plan, stage, face, state, standing), seams, scale, MARGINS, paper)

    kind = say("drawing.stage.kind")
    figures = [_orders(plan, stage), *(figure for face, state in faces for figure in parts(face, state))]
    figures += tie_table(
        plan, say("drawing.stage.added", stage=stage.id), stage.ties_added, kind, stage.id, True
    )
    columns = Column(say("drawing.column.tie"), "left"), Column(say("drawing.column.stiffener"), "left")
    title, rows = say("drawing.stage.stiffened", stage=stage.id), map(Row, stage.stiffened.items())
    figures += table(plan.settings.lang, title, columns, rows, paper.room.height, kind=kind, subject=stage.id)
    return figures + raker_table(
        plan, say("drawing.ties.rakers", subject=stage.id), stage.rakers, kind, stage.id
    )


def picture(plan: Plan, stage: Stage, standing: Standing) -> Figure:
    """Of the face with the most changes."""
    face, state = max(_faces(plan, stage), key=lambda pair: pair[1].added + pair[1].removed + pair[1].rakers)
    box = _extent(plan, stage, face, state, standing)
    canvas = Canvas(plan.settings.lang, picture_scale(box, (34, 10), height=70, finest=150))
    _draw(canvas, plan, stage, face, state, standing[face.id], Window(box, box), dimensioned=False)
    canvas.write(say("drawing.stage.face", stage=stage.id, face=face.id), (0, canvas.box.top + 1.5), NORMAL)
    return with_legend(canvas.figure(say("drawing.stage.kind"), stage.id), canvas.lang)


def _draw(
    canvas: Canvas,
    plan: Plan,
    stage: Stage,
    face: Face,
    state: StageFace,
    standing: list[Tie],
    window: Window,
    dimensioned: bool,
) -> None:
    box, ground = window.box, plan.ground
    storeys = next(block.storeys for block in plan.blocks if block.id == stage.block)
    ceiling = min((s.level for s in storeys if s.level > stage.floor + 0.01), default=box.top + ground)
    built = box._replace(top=min(box.top, ceiling - ground))
    if built.height > 0:
        backdrop.wall(canvas, plan, face, built, edge=False)
        backdrop.openings(canvas, shifted(face.openings, 0, -ground), built)
    rest, work = state.rest_top - ground, state.work_top - ground
    spans = [
        (low, high if low <= stage.floor - ground + 0.01 else low)
        for low, high in backdrop.spans_of(plan, face)
    ]
    lowered = [(max(low, rest), min(high, work)) for low, high in spans]
    region(canvas, "LOWERED", backdrop.covered(face, lowered), box)
    if built.height > 0:
        backdrop.wall(canvas, plan, face, built._replace(top=built.top + 0.01), fill=False)
    backdrop.scaffold(canvas, plan, face, box, lowered, "MESH")
    backdrop.scaffold(canvas, plan, face, box, [(low, min(high, rest)) for low, high in spans])
    match_lines(canvas, window)
    gone = set(stage.ties_removed)
    added = [t for t in stage.ties_added if t.face == face.id and box.holds(t.u, t.height)]
    stiffened = [
        replace(tie, stiffener=stage.stiffened[tie.id]) for tie in standing if tie.id in stage.stiffened
    ]
    backdrop.stiffeners(canvas, plan, face, [(tie.u, tie) for tie in added + stiffened], box)
    marked = [
        (t, "TIE_RELEASED" if t.id in gone else "TIE_KEPT") for t in standing if box.holds(t.u, t.height)
    ]
    marked[:0] = [(tie, f"TIE_ADDED_{tie.count}") for tie in added]  # their numbers get the best places
    heads = backdrop.rakers(canvas, plan, [raker for raker in stage.rakers if raker.face == face.id], box)
    for tie, name in marked:
        at = canvas.at(tie.u, tie.height)
        canvas.reserve(Box(*at, *at).grown(REACH[name] - 0.3))
    for tie, name in marked:
        at = canvas.at(tie.u, tie.height)
        numbered = (name != "TIE_KEPT" or tie.id in stage.stiffened) and canvas.scale <= COARSEST
        layer = "ALERT" if name == "TIE_RELEASED" else "TEXT"
        canvas.add(
            Symbol(
                name,
                at,
                canvas.beside(backdrop.tie_name(tie), at, REACH[name], layer=layer) if numbered else None,
            )
        )
        if tie.status == "ng" and "ADDED" in name:
            canvas.symbol("FAILS", at)
    backdrop.levels(canvas, plan, face.block, box)
    points = [(tie.u, tie.height) for tie in added] + heads if dimensioned else []
    beside, _ = backdrop.set_out(canvas, plan, face, points, box, runs=True)
    stops = [h for h in (stage.floor - ground, rest, work) if box.bottom <= h <= box.top]
    chain(canvas, stops, beside - 2.5, beside, vertical=True)


def _orders(plan: Plan, stage: Stage) -> Figure:
    canvas, width = Canvas(plan.settings.lang), paper_of(plan).room.width - 4
    y = paragraph(canvas, say("drawing.stage.title", stage=stage.id, storey=stage.storey), 0, 0, width, LARGE)
    summary = say("drawing.stage.summary", limit=stage.wind_limit, status=status_text(stage.status))
    y = paragraph(canvas, summary, 0, y, width, NORMAL, "TEXT" if stage.status == "ok" else "ALERT") - 1
    for n, order in enumerate(stage.orders, 1):
        y = paragraph(canvas, order, 0, y, width, NORMAL, bullet=f"{n}.")
    for remark in remarks(findings_on(plan, [stage.id]), _MOST_FINDINGS):
        y = paragraph(canvas, remark, 0, y, width, layer="ALERT")
    canvas.line("RULE", (0, y - 1), (width, y - 1))
    return canvas.figure(say("drawing.stage.kind"), stage.id)
