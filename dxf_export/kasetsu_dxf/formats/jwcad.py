"""A sheet in the form that Jw_cad reads: DXF R12 in cp932, of lines, circles and plain text."""

import itertools
import math
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache

from ezdxf.filemanagement import new

from kasetsu_dxf.formats.cad import Place, add_layers, encoded, fixed_stamps, lettered, literal
from kasetsu_dxf.formats.entities import Entities, look
from kasetsu_dxf.graphics.items import Area, Circle, Item, Label, Path
from kasetsu_dxf.graphics.lettering import extent
from kasetsu_dxf.graphics.pens import CAD_COLOURS, PENS
from kasetsu_dxf.graphics.plain import hatching, plain, ruled
from kasetsu_dxf.sheets.sheet import Sheet

_SOLID = 0.2  # lines this close together print as a solid
# Jw_cad has sixteen layers in a group.
_LAYERS = {
    "SHEET": ("FRAME", "RULE", "MATCH"),
    "TEXT": ("TEXT", "ARROW"),
    "DIMENSION": ("DIMENSION", "LEVEL", "DATUM"),
    "ALERT": ("ALERT", "UNCHECKED"),
    "BUILDING": ("GROUND", "BUILDING", "UPPER", "OPENING", "STRUCTURE", "HOST"),
    "SCAFFOLD": ("SCAFFOLD", "MESH", "TUBE", "SHEETING", "LOWERED", "STIFFENER", "RAKER", "GATE"),
    "WIND": ("COMPRESSION", "TENSION"),
    "TIE": ("TIE", "TIE_PLAN"),
    "PANEL": ("PANEL", "OTHER_METHOD", "KEPT", "FALL_ZONE"),
    "CUT": ("SEPARATION", "CHIPPED", "CUT"),
    "BAR": ("BAR", "BAR_CUT", "BAR_SIDE"),
    "ROPE": ("ROPE", "PROP", "PROP_HEAD"),
    "STRUT": ("STRUT", "STRUT_NG", "SHORING", "POST"),
    "JOINT": ("JOINT", "STRETCH_A", "STRETCH_B", "STRETCH_C"),
}
_LAYER_OF = {pen: layer for layer, pens in _LAYERS.items() for pen in pens}


def jwcad(sheet: Sheet) -> bytes:
    """The whole sheet, frame included, at the real size of its first view."""
    factor = next((figure.scale for figure, _, _ in sheet.figures if figure.scale), sheet.paper.zoom)
    with fixed_stamps():
        document = new("R12", units=0)
        document.encoding = "cp932"
        document.header["$LTSCALE"] = factor
        add_layers(document, ())
        for name in _LAYERS:
            document.layers.add(name)
        space = document.modelspace()
        corner = (
            sheet.paper.width * factor / sheet.paper.zoom,
            sheet.paper.height * factor / sheet.paper.zoom,
        )
        space.dxf.limmin, space.dxf.limmax = (0, 0), corner
        space.dxf.extmin, space.dxf.extmax = (0, 0, 0), (*corner, 0)
        document.header["$LIMMIN"], document.header["$LIMMAX"] = (0, 0), corner
        document.set_modelspace_vport(corner[1], (corner[0] / 2, corner[1] / 2))
        entities = Entities(space)
        for figure, dx, dy in sheet.figures:
            _draw(entities, figure.items, Place(dx, dy, factor))
        return encoded(document)


def _draw(entities: Entities, items: Iterable[Item], place: Place) -> None:
    for item, dashed in _strokes(items):
        start = _look(item.layer, dashed)
        if isinstance(item, Label):
            entities.text(start, lettered(item, place, 1.0))
        elif isinstance(item, Circle):
            entities.circle(start, place(item.centre), round(item.radius * place.factor, 3))
        else:
            for a, b in itertools.pairwise(
                [place(point) for point in item.points + item.points[: item.closed]]
            ):
                entities.line(start, a, b)


@cache
def _look(layer: str, dashed: bool) -> str:
    pen = PENS[layer]
    return look(_LAYER_OF[layer], colour=CAD_COLOURS[pen.colour], linetype=pen.dashes * dashed)


def _strokes(items: Iterable[Item]) -> Iterator[tuple[Path | Circle | Label, bool]]:
    """Each with whether it takes its layer's dashes."""
    for item in plain(items):
        match item:
            case Label():
                yield from ((piece, False) for piece in literal(_from_its_start(item)))
            case Circle() if item.filled:
                count = math.ceil(item.radius / _SOLID)
                yield from (
                    (item._replace(radius=item.radius * (n + 1) / count), False) for n in range(count)
                )
            case Area() if PENS[item.layer].solid:
                yield from ((Path(item.layer, line), False) for line in ruled(item.rings, 0, _SOLID))
            case Area():
                yield from ((line, False) for line in hatching(item))
            case _:
                yield item, True


def _from_its_start(label: Label) -> Label:
    """In cp932, and placed by its left end: Jw_cad sets a character of one byte half an em wide."""
    text = label.text if label.text.isascii() else "".join(map(_in_cp932, label.text))
    box, width = extent(label), len(text.encode("cp932", "replace")) * label.size / 2
    spare = (box.height if label.upright else box.width) - width
    along = spare * {"left": 0.0, "center": 0.5, "right": 1.0}[label.align]
    at = (label.at[0], box.bottom + along) if label.upright else (box.left + along, label.at[1])
    return label._replace(text=text, at=at, align="left")


def _in_cp932(character: str) -> str:
    """Itself, or the nearest that cp932 has: 2 for ², u for ü. The rest become Unicode escapes."""
    bare = "".join(c for c in unicodedata.normalize("NFKD", character) if not unicodedata.combining(c))
    for form in (character, {"·": "･", "–": "-", "—": "-"}.get(character, bare)):
        if form.encode("cp932", "ignore"):
            return form
    return character
