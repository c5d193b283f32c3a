"""Reinforcing bars as centre lines: from swept disks where they are so drawn, else from their meshes."""

import math
import re
from collections.abc import Mapping
from typing import Any

import ifclite_geom
import numpy as np

from kasetsu_engine.building.model import Bar, Floats
from kasetsu_ifc.entities import Entity, body_items, get, text
from kasetsu_ifc.facts import Facts
from kasetsu_ifc.kernels import by_opencascade
from kasetsu_ifc.statements import Statements
from kasetsu_ifc.tubes import Tube, tubes_of

_ARC_STEP = math.radians(22.5)
_NOMINAL_SLACK = 0.25  # a bar may be drawn over its ribs, or as a polygon
_FIRST_UNIT = re.compile(rb"(IFCSWEPTDISKSOLID\s*\(\s*#(\d+)\s*,[^,]*,[^,]*,)\s*0\.0*\s*,\s*1\.0*\s*\)")


def swept_bars(index: Statements) -> dict[int, list[Tube]]:
    """The centre lines of each product whose swept disks can all be followed. Needs no opened file."""
    numbers = sorted(index.of_class(rb"REINFORCING(?:BAR|MESH)"))
    if not numbers:
        return {}
    # Allplan writes the stretch 0 to 1 for the whole of a curve; by the schema it is the first segment.
    chains = index.of_class(rb"POLYLINE|COMPOSITECURVE|INDEXEDPOLYCURVE")
    whole = _FIRST_UNIT.sub(lambda m: m[1] + b"$,$)" if int(m[2]) in chains else m[0], index.text)
    return _swept(whole, numbers)


def _swept(step: bytes, numbers: list[int]) -> dict[int, list[Tube]]:
    try:
        found = ifclite_geom.swept_disk_definitions(step, ids=set(numbers))
    except RuntimeError:
        return {}
    # The library gives up when a request passes its budget, and says so only in its diagnostics.
    if any("budget" in note for note in found["diagnostics"]):
        if len(numbers) == 1:
            return {}
        return _swept(step, numbers[: len(numbers) // 2]) | _swept(step, numbers[len(numbers) // 2 :])
    sources = {
        source["key"]["solid_id"]: (source["Radius"], _points(source["Directrix"]))
        for source in found["sources"]
        if source["Directrix"]
    }
    tubes: dict[int, list[Tube]] = {}
    for number, uses in found["instances"].items():
        if all(use["status"]["type"] == "complete" and use["solid_id"] in sources for use in uses):
            tubes[number] = [_placed(*sources[use["solid_id"]], use["world_from_source"]) for use in uses]
    return tubes


def _points(segments: list[Any]) -> Floats:
    pieces = []
    for segment in segments:
        if segment["type"] == "line":
            pieces += [segment["start"], segment["end"]]
            continue
        sweep, x = segment["sweep_angle"], np.array(segment["x_axis"])
        angles = (
            segment["start_angle"] + np.linspace(0, sweep, math.ceil(abs(sweep) / _ARC_STEP) + 1)[:, None]
        )
        rim = np.cos(angles) * x + np.sin(angles) * np.cross(segment["normal"], x)
        pieces += list(segment["center"] + segment["radius"] * rim)
    points = np.array(pieces, dtype=float)
    steps = np.linalg.norm(np.diff(points, axis=0), axis=1)
    moved: Floats = points[np.concatenate([[True], steps > 1e-7 * steps.max(initial=0)])]
    return moved


def _placed(radius: float, points: Floats, columns: list[float] | None) -> Tube:
    matrix = np.reshape(columns or np.eye(4), (4, 4))
    return Tube(2 * radius * math.hypot(*matrix[0, :3]), points @ matrix[:3, :3] + matrix[3, :3])


def read_bars(
    file: Entity, facts: Facts, metres: float, swept: Mapping[int, list[Tube]]
) -> tuple[list[Bar], list[str]]:
    """Every bar, and the GlobalIds of the products whose bars could not be read."""
    products = sorted(
        [*file.by_type("IfcReinforcingBar"), *file.by_type("IfcReinforcingMesh")], key=lambda e: e.id()
    )
    tubes = {
        product.id(): swept[product.id()]
        for product in products
        if swept.get(product.id()) and all(item.is_a("IfcSweptDiskSolid") for item in body_items(product))
    }
    others = [product.id() for product in products if product.id() not in tubes and product.Representation]
    tubes |= {number: tubes_of(mesh) for number, mesh in by_opencascade(file, others).items()}
    bars, unread = [], []
    for product in products:
        name, holders = text(product, "GlobalId"), (product, facts.types.get(product.id()))
        nominal = [
            size * metres
            for holder in holders
            for attribute in (
                "NominalDiameter",
                "LongitudinalBarNominalDiameter",
                "TransverseBarNominalDiameter",
            )
            if (size := get(holder, attribute))
        ]
        grade = text(product, "SteelGrade") or facts.material(product)
        found = [tube for tube in tubes.get(product.id(), ()) if len(tube.axis) > 1 and tube.diameter > 0]
        bars += [Bar(name, _diameter(tube.diameter, nominal), tube.axis, grade) for tube in found]
        unread += [] if found else [name]
    return bars, unread


def _diameter(drawn: float, nominal: list[float]) -> float:
    """The stated diameter nearest to the drawn one, unless that is another size altogether."""
    nearest = min(nominal, key=lambda size: abs(size - drawn), default=drawn)
    return round(nearest if abs(nearest - drawn) <= _NOMINAL_SLACK * drawn else drawn, 5)
