"""Sheets as one current DXF: views at real size in model space, and a layout for each sheet."""

from collections.abc import Iterable, Sequence
from typing import Any

from ezdxf.document import Drawing
from ezdxf.filemanagement import new
from ezdxf.layouts.base import BaseLayout
from ezdxf.layouts.layout import Paperspace
from ezdxf.lldxf import const
from ezdxf.math import Vec2

from kasetsu_dxf.formats.cad import Place, add_layers, encoded, fixed_stamps, literal, text_attributes
from kasetsu_dxf.graphics import items as it
from kasetsu_dxf.graphics.lettering import SMALL, extent
from kasetsu_dxf.graphics.pens import PENS
from kasetsu_dxf.graphics.plain import OVERSHOOT, STUB, TICK, plain
from kasetsu_dxf.graphics.symbols import SYMBOLS
from kasetsu_dxf.sheets.sheet import Placed, Sheet
from kasetsu_engine.text import Language

BLOCK_PREFIX = "KASETSU_"
_CAPITAL = 0.72  # CAD gives a text's height as that of its capitals
_FONTS = {"en": ("arial.ttf", "Arial"), "ja": ("msgothic.ttc", "MS Gothic")}
_APART = 40.0  # between views in model space, in millimetres of paper


def dxf(sheets: Sequence[Sheet], lang: Language) -> bytes:
    with fixed_stamps():
        document = _document(lang)
        top = right = 0.0
        for sheet in sheets:
            layout = _layout(document, sheet)
            left, bottom = 0.0, top
            for placed in sheet.figures:
                figure, zoom = placed.figure, sheet.paper.zoom
                if not figure.scale:
                    _draw(document, layout, figure.items, Place(placed.dx, placed.dy, zoom))
                    continue
                # The view's own origin falls on a whole metre, so that coordinates read well.
                x = _whole_metres(left - figure.box.left * figure.scale)
                y = _whole_metres(top - figure.box.top * figure.scale)
                place = Place(x / figure.scale, y / figure.scale, figure.scale)
                _draw(document, document.modelspace(), figure.items, place)
                _viewport(layout, placed, place, zoom)
                left, low = place(figure.box.grown(_APART).ring[1])
                left, bottom, right = left + 1000, min(bottom, low - 1000), max(right, left)
            top = bottom
        document.layouts.set_active_layout(sheets[0].number)
        document.layouts.delete("Layout1")
        document.modelspace().reset_extents((0, top, 0), (right, 0, 0))
        document.set_modelspace_vport(max(-top, right * 0.6, 1.0), (right / 2, top / 2))
        return encoded(document)


def _whole_metres(millimetres: float) -> float:
    return round(millimetres, -3)


def _document(lang: Language) -> Drawing:
    document = new("R2018", units=4)
    document.header["$LWDISPLAY"] = 1
    document.header["$PSLTSCALE"] = 1
    style = document.styles.get("Standard")
    style.dxf.font, family = _FONTS[lang]
    style.set_extended_font_data(family)
    add_layers(document, PENS)
    document.layers.add("VIEWPORT", plot=False).off()
    return document


def _layout(document: Drawing, sheet: Sheet) -> Paperspace:
    layout, paper = document.layouts.new(sheet.number), sheet.paper
    layout.page_setup((paper.width, paper.height), (0, 0, 0, 0), "mm", name=f"ISO_full_bleed_{paper.name}")
    return layout


def _viewport(layout: Paperspace, placed: Placed, place: Place, zoom: float) -> None:
    box = placed.figure.box.grown(1)
    viewport = layout.add_viewport(
        center=Place(placed.dx, placed.dy, zoom)(box.centre),
        size=(box.width * zoom, box.height * zoom),
        view_center_point=place(box.centre),
        view_height=box.height * place.factor,
        dxfattribs={"layer": "VIEWPORT"},
    )
    viewport.dxf.flags |= const.VSF_LOCK_ZOOM


def _draw(document: Drawing, space: BaseLayout, items: Iterable[it.Item], place: Place) -> None:
    for item in items:
        match item:
            case it.Label():
                for piece in literal(item):
                    space.new_entity("TEXT", text_attributes(piece, place, _CAPITAL))
            case it.Path(points=(start, end)):
                space.new_entity("LINE", {"layer": item.layer, "start": place(start), "end": place(end)})
            case it.Path():
                points = map(place, item.points)
                space.add_lwpolyline(points, "xy", close=item.closed, dxfattribs={"layer": item.layer})
            case it.Circle():
                _circle(space, item, place)
            case it.Area():
                _hatch(space, item, place)
            case it.Symbol():
                _insert(document, space, item, place)
            case it.Dimension():
                _dimension(document, space, item, place)


def _circle(space: BaseLayout, circle: it.Circle, place: Place) -> None:
    centre, radius = place(circle.centre), round(circle.radius * place.factor, 3)
    space.add_circle(centre, radius, {"layer": circle.layer})
    if circle.filled:
        hatch = space.add_hatch(const.BYLAYER, {"layer": circle.layer})
        hatch.paths.add_polyline_path([(centre[0] + side * radius, centre[1], 1) for side in (-1, 1)])


def _hatch(space: BaseLayout, area: it.Area, place: Place) -> None:
    pen = PENS[area.layer]
    if not (pen.solid or pen.hatch):
        return
    hatch = space.add_hatch(const.BYLAYER, {"layer": area.layer, "lineweight": 9, "linetype": "CONTINUOUS"})
    if pen.hatch:
        step = pen.hatch.spacing * place.factor
        lines = [[angle, (0, 0), Vec2.from_deg_angle(angle + 90, step), []] for angle in pen.hatch.angles]
        hatch.set_pattern_fill(
            "_USER", const.BYLAYER, double=len(lines) > 1, pattern_type=0, definition=lines
        )
        hatch.dxf.pattern_angle, hatch.dxf.pattern_scale = pen.hatch.angles[0], step
    for n, ring in enumerate(area.rings):
        hatch.paths.add_polyline_path(map(place, ring), flags=0 if n else const.BOUNDARY_PATH_EXTERNAL)


def _insert(document: Drawing, space: BaseLayout, symbol: it.Symbol, place: Place) -> None:
    name, strokes = BLOCK_PREFIX + symbol.name, SYMBOLS[symbol.name]
    if name not in document.blocks:
        _draw(document, document.blocks.new(name), strokes, Place(0, 0, 1))
    at, layer = place(symbol.at), strokes[0].layer
    scales = dict.fromkeys(("xscale", "yscale", "zscale"), place.factor)
    insert = space.add_blockref(name, at, {"layer": layer, **scales})
    if symbol.caption:
        attributes = text_attributes(symbol.caption, place, _CAPITAL)
        insert.add_attrib("MARK", attributes.pop("text"), attributes.pop("insert"), attributes)
    for tag, value in symbol.data:
        insert.add_attrib(tag.upper(), value, at, {"layer": layer, "flags": const.ATTRIB_INVISIBLE})


def _dimension(document: Drawing, space: BaseLayout, dimension: it.Dimension, place: Place) -> None:
    """Its block holds the same lines as the other formats; its style makes CAD redraw it alike."""
    block = document.blocks.new_anonymous_block("D")
    _draw(document, block, plain([dimension]), place)
    start, end = place(dimension.start), place(dimension.end)
    attributes: dict[str, Any] = {
        "layer": "DIMENSION",
        "geometry": block.name,
        "dimstyle": _dimension_style(document, place.factor),
        "dimtype": const.DIM_LINEAR | const.DIM_BLOCK_EXCLUSIVE | const.DIM_USER_LOCATION_OVERRIDE,
        "defpoint": place(dimension.ends[1]),
        "defpoint2": start,
        "defpoint3": end,
        "angle": 90 if dimension.vertical else 0,
        "text": f"{dimension.prefix}<>",
        "text_midpoint": place(extent(dimension.label).centre),
        "actual_measurement": round(abs(end[dimension.vertical] - start[dimension.vertical]), 3),
    }
    space.new_entity("DIMENSION", attributes)


def _dimension_style(document: Drawing, scale: float) -> str:
    name = f"{BLOCK_PREFIX}{scale:.0f}"
    if name not in document.dimstyles:
        sizes = {
            "dimtxt": SMALL * _CAPITAL,
            "dimtsz": TICK,
            "dimexe": OVERSHOOT,
            "dimfxl": STUB,
            "dimgap": 0.65,
        }
        manner = {
            "dimtad": 1,
            "dimtih": 0,
            "dimtoh": 0,
            "dimdec": 0,
            "dimfxlon": 1,
            "dimtmove": 2,
            "dimexo": 0,
        }
        document.dimstyles.new(name, {"dimscale": scale, "dimlfac": 1, **sizes, **manner})
    return name
