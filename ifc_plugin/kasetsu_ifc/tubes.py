"""The centre lines of bars that a model gives only as triangles."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kasetsu_engine.building.model import Floats

Ints = NDArray[np.intp]

_THICKEST = 0.07  # m; no reinforcing bar is thicker
_LONG = 2.0  # in diameters; a longer edge runs along a straight leg, not round the bar or its bend


class Tube(NamedTuple):
    diameter: float
    axis: Floats


def tubes_of(triangles: Floats) -> list[Tube]:
    """One tube for each connected solid, a bend being cut across. None at all, if one is not a bar."""
    origin = triangles[0, 0]
    points, corners = np.unique(np.round(triangles - origin, 6).reshape(-1, 3), axis=0, return_inverse=True)
    faces = corners.reshape(-1, 3)
    solid = _components(_edges(faces), len(points))[faces[:, 0]]
    tubes = []
    for number in np.unique(solid):
        used, own = np.unique(faces[solid == number], return_inverse=True)
        if (tube := _tube(points[used], own.reshape(-1, 3))) is None:
            return []
        tubes.append(Tube(tube.diameter, tube.axis + origin))
    return tubes


def _edges(faces: Ints) -> Ints:
    return np.concatenate([faces[:, [0, 1]], faces[:, [1, 2]], faces[:, [2, 0]]])


def _components(edges: Ints, count: int) -> Ints:
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    graph = coo_array((np.ones(len(edges)), edges.T), shape=(count, count))
    labels: Ints = connected_components(graph, directed=False)[1]
    return labels


def _tube(points: Floats, faces: Ints) -> Tube | None:
    """Long edges join the ring at one end of a straight leg to the ring at its other end."""
    edges = _edges(faces)
    lengths = np.linalg.norm(points[edges[:, 0]] - points[edges[:, 1]], axis=1)
    is_long = lengths > _LONG * min(_girth(points, edges, lengths), _THICKEST)
    knot = _components(edges[~is_long], len(points))
    legs: defaultdict[tuple[int, int], set[int]] = defaultdict(set)
    for a, b in edges[is_long].tolist():
        if knot[a] != knot[b]:
            legs[knot[a], knot[b]].add(a)
            legs[knot[b], knot[a]].add(b)
    if not (path := _path(list(legs))):
        return None
    axis, radii = [], []
    for a, b in path:
        start, end = (points[sorted(legs[leg])] for leg in ((a, b), (b, a)))
        along = end.mean(axis=0) - start.mean(axis=0)
        radii += list(
            np.linalg.norm(np.cross(start - start.mean(axis=0), along), axis=1) / np.linalg.norm(along)
        )
        axis += [start.mean(axis=0), end.mean(axis=0)]
    diameter = 2 * float(np.median(radii))
    line = np.array(axis)
    moved = np.concatenate([[True], np.linalg.norm(np.diff(line, axis=0), axis=1) > 1e-5])
    return Tube(diameter, line[moved]) if diameter <= _THICKEST else None


def _girth(points: Floats, edges: Ints, lengths: Floats) -> float:
    """About the diameter: the longest edge, crosswise, from either end of the longest edge of all."""
    a, b = edges[lengths.argmax()]
    along = (points[b] - points[a]) / lengths.max()
    offsets = points - points[a]
    ring = offsets[(np.linalg.norm(offsets, axis=1) < min(_THICKEST, lengths.max() / 2))]
    ring = ring[np.abs(ring @ along) <= np.linalg.norm(ring, axis=1) * 0.75]
    return float(np.median(np.linalg.norm(ring, axis=1)) * 1.5)


def _path(legs: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """The legs in order from one end, each given once; none if they branch."""
    neighbours = defaultdict(list)
    for a, b in sorted(legs):
        neighbours[a].append(b)
    if not legs or max(map(len, neighbours.values())) > 2:
        return []
    here, path = min(neighbours, key=lambda knot: len(neighbours[knot])), []
    while neighbours[here]:
        there = neighbours[here].pop()
        neighbours[there].remove(here)
        path.append((here, there))
        here = there
    return path
