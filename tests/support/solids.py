"""Buildings made straight from prisms, with no IFC in between."""

import dataclasses
import math
import random
from itertools import pairwise

import numpy as np
import shapely

from kasetsu_engine.building.model import Building, Element, Layer, Solid


def prism(polygon, bottom, top):
    caps = shapely.get_parts(shapely.constrained_delaunay_triangles(polygon))
    triangles = [[(*p, z) for p in cap.exterior.coords[:3]] for cap in caps for z in (bottom, top)]
    for ring in (polygon.exterior, *polygon.interiors):
        for a, b in pairwise(ring.coords):
            triangles += [[(*a, bottom), (*b, bottom), (*b, top)], [(*a, bottom), (*b, top), (*a, top)]]
    return np.array(triangles, dtype=float)


def stood_up(elevation, start, end, thickness):
    """A shape in (u, z) as a wall with its outer face from `start` to `end` and its body to the left."""
    (dx, dy) = np.subtract(end, start) / math.dist(start, end)
    u, z, depth = np.concatenate([prism(p, 0, thickness) for p in shapely.get_parts(elevation)]).transpose(
        2, 0, 1
    )
    return np.stack([start[0] + u * dx - depth * dy, start[1] + u * dy + depth * dx, z], axis=2)


class Site:
    def __init__(self):
        self.elements = []

    def add(self, kind, triangles, material="concrete", **more):
        more.setdefault("layers", (Layer(material),))
        name = f"{kind}{len(self.elements):04}"
        self.elements.append(Element(id=name, kind=kind, solids=(Solid(triangles),), **more))
        return name

    def block(self, kind, x0, y0, x1, y1, bottom, top, **more):
        return self.add(kind, prism(shapely.box(x0, y0, x1, y1), bottom, top), **more)

    def wall(self, start, end, bottom, top, holes=(), thickness=0.2, kind="wall", **more):
        """`holes` are (left, bottom, right, top), in the wall's u and the world's z."""
        elevation = shapely.box(0, bottom, math.dist(start, end), top)
        elevation = elevation.difference(shapely.union_all([shapely.box(*hole) for hole in holes]))
        return self.add(kind, stood_up(elevation, start, end, thickness), **more)

    def storeys(self, plan, levels, windows=False, roof=True, **more):
        """Walls round a plan between each two levels, and a slab inside them at each upper level."""
        plan = shapely.orient_polygons(plan)
        for bottom, top in pairwise(levels):
            for ring in (plan.exterior, *plan.interiors):
                for start, end in pairwise(ring.coords):
                    lefts = np.arange(0.8, math.dist(start, end) - 2.2, 2.7) if windows else ()
                    holes = [(left, bottom + 0.9, left + 1.6, bottom + 2.2) for left in lefts]
                    self.wall(start, end, bottom, top, holes, **more)
            if roof or top != levels[-1]:
                self.add("slab", prism(plan.buffer(-0.2, join_style="mitre"), top - 0.2, top))
        return self

    def building(self, **more):
        return Building(elements=tuple(sorted(self.elements, key=lambda element: element.id)), **more)


def moved(building, degrees, offset):
    """Turned about the origin, north and all, and then shifted."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    turn = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
    elements = tuple(
        dataclasses.replace(element, solids=(Solid(element.triangles @ turn + offset),))
        for element in building.elements
    )
    return dataclasses.replace(
        building, elements=elements, north=(-sin, cos), datum=building.datum + offset[2]
    )


def random_building(seed):
    """Wings of several heights, some skew or round, with windows, eaves, balconies and canopies."""
    chance, site = random.Random(seed), Site()

    def metres(low, high):
        return round(chance.uniform(low, high), 1)

    wings = [(shapely.box(0, 0, metres(9, 24), metres(7, 14)), chance.randint(2, 4))]
    for _ in range(chance.randint(0, 3)):
        x, y = metres(-6, 12), metres(-8, 6)
        wing = shapely.box(x, y, x + metres(7, 14), y + metres(9, 13))
        form = chance.random()
        if form < 0.15:
            wing = shapely.affinity.rotate(wing, chance.choice([20, 35, 60]))
        elif form < 0.25:
            wing = wing.centroid.buffer(metres(5, 8), quad_segs=6)
        wings.append((wing, chance.randint(1, 5)))
    for storey in range(max(count for _, count in wings)):
        plan = shapely.union_all([wing for wing, count in wings if count > storey]).simplify(0.001)
        for part in shapely.get_parts(plan):
            site.storeys(part, (3.3 * storey, 3.3 * (storey + 1)), windows=True)
    main, count = wings[0]
    if chance.random() < 0.4:
        site.add(
            "slab", prism(main.buffer(metres(0.3, 0.9), join_style="mitre"), 3.3 * count, 3.3 * count + 0.2)
        )
    if chance.random() < 0.4:
        depth, y = metres(0.8, 2.0), main.bounds[3]
        for storey in range(1, count):
            site.block("slab", 1, y, 6, y + depth, 3.3 * storey - 0.2, 3.3 * storey)
    if chance.random() < 0.4:
        site.block("slab", -metres(1.5, 4), 2, 0, 5, 2.8, 3.0)
    return site.building()
