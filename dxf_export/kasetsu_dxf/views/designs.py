"""What like panels share: the cut line, ropes and props, and the order of work."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from kasetsu_dxf.graphics.canvas import Canvas
from kasetsu_dxf.graphics.dimensions import PITCH, chain
from kasetsu_dxf.graphics.items import Box, Figure, bounds
from kasetsu_dxf.graphics.lettering import NORMAL
from kasetsu_dxf.graphics.tables import paragraph
from kasetsu_dxf.views import cuts
from kasetsu_dxf.views.caption import caption, paper_of, some
from kasetsu_dxf.views.window import fitted, scale_for
from kasetsu_engine.demolition.cuts.results import ElementCut, PanelDesign
from kasetsu_engine.demolition.results import Cut, Demolition, Panel
from kasetsu_engine.plan import Plan
from kasetsu_engine.text import listed, say
from kasetsu_engine.values import worst

_MOST_NAMED = 12


class Names(NamedTuple):
    """Short ones for the sheets, by key."""

    designs: dict[str, str]
    cuts: dict[str, str]


def names_of(demolition: Demolition) -> Names:
    every = (cut for design in demolition.designs for cut in design.cuts)
    keys = dict.fromkeys(cut.key for cut in sorted(every, key=lambda cut: cut.kind))
    return Names(
        {design.key: f"K{n}" for n, design in enumerate(demolition.designs, 1)},
        {key: f"X{n}" for n, key in enumerate(keys, 1)},
    )


def cut_sections(plan: Plan, demolition: Demolition) -> Iterator[Figure]:
    """Each distinct cut once: the columns, then the walls."""
    names, designs = names_of(demolition), {design.key: design for design in demolition.designs}
    uses: dict[str, list[tuple[ElementCut, Cut, Panel]]] = {}
    for panel in demolition.panels:
        if panel.design:
            for drawn, placed in zip(designs[panel.design].cuts, panel.cuts, strict=True):
                uses.setdefault(drawn.key, []).append((drawn, placed, panel))
    for key, name in names.cuts.items():
        found = uses[key]
        first = found[0][1]
        sources = listed(dict.fromkeys(say(f"panels.source.{placed.bar_source}") for _, placed, _ in found))
        facts = [
            say("drawing.cut.member", section=first.section, bars=first.bars, source=sources),
            say(
                "drawing.cut.used_in",
                designs=some((names.designs[p.design] for _, _, p in found), _MOST_NAMED),
            ),
        ]
        status = worst(panel.status for _, _, panel in found)
        yield from cuts.sections(found[0][0], name, status, facts, plan.settings.lang, paper_of(plan))


def cards(plan: Plan, demolition: Demolition) -> Iterator[Figure]:
    names, paper = names_of(demolition), paper_of(plan)
    panels: dict[str, list[Panel]] = {}
    for panel in demolition.panels:
        panels.setdefault(panel.design, []).append(panel)
    for design in demolition.designs:
        box = cuts.extent_of(design.cuts)
        scale = scale_for([(box.width + 9, 1)], (175, 0), paper, 100)
        yield fitted(partial(_card, plan, design, panels[design.key], names), scale, paper)


def _card(plan: Plan, design: PanelDesign, panels: list[Panel], names: Names, scale: float) -> Figure:
    """The plan and the side view, with the order of work beside them."""
    paper, canvas = paper_of(plan), Canvas(plan.settings.lang, scale)
    seen, side = _from_above(plan, design, names, scale), _from_the_side(plan, design, panels[0], scale)
    canvas.paste(seen, 0, seen.box.height)
    canvas.paste(side, seen.box.width + 6, side.box.height)
    name = names.designs[design.key]
    facts = [say("drawing.design.panels", panels=some((panel.id for panel in panels), _MOST_NAMED))]
    facts += [design.reason] if design.reason else []
    caption(canvas, paper, say("drawing.design.title", name=name), worst(p.status for p in panels), facts)
    left = canvas.box.right + 6
    if (width := paper.room.width - left - 3) < 110:
        left, width, y = 0, min(paper.room.width - 3, 300), canvas.box.bottom - 2
    else:
        y = canvas.box.top
    y = paragraph(canvas, say("drawing.design.order"), left, y, width, NORMAL)
    for n, text in enumerate(design.order, 1):
        y = paragraph(canvas, text, left, y, width, bullet=f"{n}.")
    box = canvas.box
    canvas.line("RULE", (0, box.bottom - 1.5), (paper.room.width - 2, box.bottom - 1.5))
    return canvas.figure(say("drawing.design.kind"), name)


def _from_above(plan: Plan, design: PanelDesign, names: Names, scale: float) -> Figure:
    canvas, ropes, props = Canvas(plan.settings.lang, scale), design.ropes, design.props
    box = cuts.extent_of(design.cuts)
    for cut in design.cuts:
        for layer, shapes in (("CHIPPED", cut.chipped), ("KEPT", cut.kept)):
            for shape in shapes:
                canvas.shape(layer, shape)
    far = box.top + max(props.foot, 1.0) + 0.4
    for u, depth in zip(props.positions, props.depths, strict=True):
        canvas.line("PROP", canvas.at(u, depth), canvas.at(u, depth + props.foot))
    for u in ropes.positions:
        canvas.line("ROPE", canvas.at(u, ropes.depth), canvas.at(u, far))
    bottom, top = canvas.mm(box.bottom), canvas.mm(far)
    for cut in design.cuts:
        own = bounds(cut.outline)
        x, y = canvas.at(own.centre[0], own.bottom)
        canvas.write(names.cuts[cut.key], (x, bottom - 3), align="center", target=(x, y))
    ends = [side for cut in design.cuts for own in (bounds(cut.outline),) for side in (own.left, own.right)]
    chain(canvas, [0, *ends], bottom - 6, bottom - 9)
    if props.positions:
        chain(canvas, [0, box.right, *props.positions], top, top + 3)
        top += PITCH
    chain(canvas, [0, box.right, *ropes.positions], top, top + 3)
    return canvas.figure()


def _from_the_side(plan: Plan, design: PanelDesign, panel: Panel, scale: float) -> Figure:
    """The inside is on the right."""
    canvas, ropes, props = Canvas(plan.settings.lang, scale), design.ropes, design.props
    box, height = cuts.extent_of(design.cuts), panel.height or ropes.height
    anchor = ropes.depth + ropes.anchor_distance
    canvas.area("PANEL", canvas.ring(Box(box.bottom, 0, box.top, height).ring))
    cut = max(design.cuts, key=lambda cut: cut.height)
    canvas.area("CUT", canvas.ring(Box(box.bottom, cut.bottom, box.top, cut.bottom + cut.height).ring))
    canvas.line("GROUND", canvas.at(box.bottom - 0.1, 0), canvas.at(anchor + 0.3, 0))
    canvas.line("ROPE", canvas.at(ropes.depth, ropes.height), canvas.at(anchor, 0))
    face = max(props.depths, default=box.top)
    if props.positions:
        canvas.line("PROP", canvas.at(face, props.height), canvas.at(face + props.foot, 0))
        text = say("drawing.design.props", count=len(props.positions), length=props.length * 1000)
        canvas.write(text, (canvas.mm(face + props.foot) + 1.5, 1.2))
    text = say("drawing.design.ropes", count=len(ropes.positions), diameter=ropes.diameter * 1000)
    x, y = canvas.at(ropes.depth + 0.3 * ropes.anchor_distance, 0.7 * ropes.height)
    canvas.write(text, (x + 1, y + 4))
    canvas.write(say(f"drawing.design.pull.{ropes.puller}", force=design.pull_force), (x + 1, y + 1))
    left = canvas.mm(box.bottom)
    chain(
        canvas,
        (0, cut.bottom, cut.bottom + cut.height, ropes.height, height),
        left - 1,
        left - 5,
        vertical=True,
    )
    if props.positions:
        chain(canvas, (face, face + props.foot), -1, -5)
    chain(canvas, (box.top, anchor), -2.5 - PITCH, -5 - PITCH)
    return canvas.figure()
