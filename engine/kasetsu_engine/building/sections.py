"""The real sections of walls and columns, from their triangles in a line's (u, depth, z)."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
import shapely
from shapely import Geometry, Polygon

from kasetsu_engine.building.materials import Structure
from kasetsu_engine.building.model import Floats
from kasetsu_engine.building.shapes import HAIR, covered_by, polygons
from kasetsu_engine.building.view import DEPTH, U, View, Z

Form = Literal["rectangle", "round", "polygon"]

_SQUARE_ON = math.cos(math.radians(0.3))
_ONE_PLANE = 0.012  # faces closer than this in depth are one face


@dataclass(frozen=True)
class Leaf:
    """The straight stretch of a wall that runs along a line: two faces, and what is solid between them."""

    near: float
    far: float
    elevation: Geometry  # in (u, z), net of openings


def _view(triangles: Floats) -> View:
    return View(triangles, np.zeros(len(triangles), dtype=np.intp), ())


def plan_section(triangles: Floats, z: float) -> Geometry:
    """What a level plane cuts, whatever the winding. A surface that does not close gives its hull."""
    segments = _view(triangles).sliced(Z, np.array([z]))[0][:, :, :2].round(4)
    segments = segments[(segments[:, 0] != segments[:, 1]).any(axis=1)]
    if len(segments) < 2:
        return Polygon()
    lines = shapely.multilinestrings(segments)
    faces = polygons(shapely.polygonize([shapely.node(lines)]), 1e-6)
    hollows = [Polygon(hole) for face in faces for hole in face.interiors]
    solid = [face for face in faces if sum(h.contains(face.point_on_surface()) for h in hollows) % 2 == 0]
    section = shapely.union_all(solid) if solid else lines.convex_hull
    return (
        shapely.normalize(shapely.simplify(shapely.normalize(section), 5e-4)) if section.area else Polygon()
    )


def form_of(section: Polygon) -> tuple[Form, float, float]:
    """The shape with its lesser and greater size, however it is turned."""
    corners = shapely.get_coordinates(shapely.oriented_envelope(section))
    short, long = sorted(np.linalg.norm(np.diff(corners[:3], axis=0), axis=1).tolist())
    if section.area > 0.98 * short * long:
        return "rectangle", short, long
    radii = np.linalg.norm(
        shapely.get_coordinates(section) - shapely.get_coordinates(section.centroid), axis=1
    )
    if len(radii) > 9 and np.ptp(radii) < 0.02 * radii.max():
        return "round", 2 * float(radii.max()), 2 * float(radii.max())
    return "polygon", short, long


def leaf_of(triangles: Floats, front: float, back: float) -> Leaf | None:
    """Of a wall whose outer face lies between two depths. None if no such face is square to the viewer."""
    square = _view(triangles).facing(_SQUARE_ON)
    depths, areas = square.triangles[:, :, DEPTH].mean(axis=1), square.areas[:, DEPTH]
    order = np.argsort(depths, kind="stable")
    faces = np.split(order, np.flatnonzero(np.diff(depths[order]) > _ONE_PLANE) + 1) if len(order) else []
    faces = [face for face in faces if front <= depths[face[0]] <= back + 1.0]
    largest = max((areas[face].sum() for face in faces), default=0.0)
    main = [face for face in faces if areas[face].sum() > 0.4 * largest]
    if not main or depths[main[0][0]] > back:
        return None
    near, far = (float(np.average(depths[face], weights=areas[face])) for face in (main[0], main[-1]))
    if far == near and np.ptp(triangles[:, :, DEPTH]) > _ONE_PLANE:
        return None  # the end of a wall that runs inwards
    elevation = shapely.simplify(covered_by(square.triangles[main[0]][:, :, [U, Z]]), HAIR / 4)
    return Leaf(round(near, 3), round(far, 3), elevation)


def structural_layer(leaf: Leaf, structure: Structure, first_outside: bool | None) -> Leaf:
    """The leaf without its coverings. Where the layers' order is unknown, the thicker covering is outside."""
    if structure.thickness is None:
        return leaf
    if leaf.far - leaf.near < HAIR:  # a surface with no thickness
        return Leaf(leaf.near, round(leaf.near + structure.thickness, 3), leaf.elevation)
    spare = leaf.far - leaf.near - structure.thickness
    if spare < HAIR or structure.before + structure.after < HAIR:
        return leaf
    if first_outside is None:
        first_outside = structure.before > structure.after
    near = leaf.near + min(structure.before if first_outside else structure.after, spare)
    return Leaf(round(near, 3), round(near + structure.thickness, 3), leaf.elevation)
