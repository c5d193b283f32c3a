"""What a model says of itself as a whole: units, north, storeys and where new elements belong."""

import math
import statistics
from dataclasses import dataclass

import ifcopenshell.util.geolocation
import ifcopenshell.util.placement
import ifcopenshell.util.unit

from kasetsu_engine.building.model import Storey
from kasetsu_engine.values import XY
from kasetsu_ifc.products import Entity, text


@dataclass(frozen=True)
class Site:
    name: str
    metres: float  # in the file's unit of length
    states_unit: bool
    north: XY
    storeys: tuple[Storey, ...]
    datum: float
    # Numbers of the instances that our additions refer to; 0 where the file has none.
    context: int
    container: int


def read_site(file: Entity) -> Site:
    projects, buildings = file.by_type("IfcProject"), file.by_type("IfcBuilding")
    states_unit = bool(projects) and ifcopenshell.util.unit.get_project_unit(file, "LENGTHUNIT") is not None
    metres = float(ifcopenshell.util.unit.calculate_unit_scale(file))
    storeys = file.by_type("IfcBuildingStorey")
    zeros = [
        _level(storey, metres) - storey.Elevation * metres
        for storey in storeys
        if storey.ObjectPlacement and storey.Elevation is not None
    ]
    stated = {(_level(storey, metres), text(storey.Name)) for storey in storeys}
    context = _body_context(file)
    containers = [*buildings, *file.by_type("IfcSite"), *storeys]
    return Site(
        name=next((name for entity in (*buildings, *projects) if (name := text(entity.Name))), ""),
        metres=metres,
        states_unit=states_unit,
        north=_north(file, context),
        storeys=tuple(Storey(name=name, level=level) for level, name in sorted(stated)),
        datum=round(statistics.median_low(zeros or [_level(b, metres) for b in buildings] or [0.0]), 6) + 0.0,
        context=context.id() if context else 0,
        container=containers[0].id() if containers else 0,
    )


def _level(space: Entity, metres: float) -> float:
    if space.ObjectPlacement is not None and space.ObjectPlacement.is_a("IfcLocalPlacement"):
        z = ifcopenshell.util.placement.get_local_placement(space.ObjectPlacement)[2, 3]
    else:
        z = getattr(space, "Elevation", None) or 0.0
    return round(float(z) * metres, 6) + 0.0


def _body_context(file: Entity) -> Entity:
    def fitness(context: Entity) -> tuple[bool, bool, int]:
        is_model = text(context.ContextType).lower() in ("model", "design", "model view")
        return is_model, text(context.ContextIdentifier).lower() == "body", -context.id()

    return max(file.by_type("IfcGeometricRepresentationContext"), key=fitness, default=None)


def _north(file: Entity, context: Entity) -> XY:
    """Grid north where a map conversion turns the model, else the context's TrueNorth."""
    try:
        conversion = ifcopenshell.util.geolocation.get_helmert_transformation_parameters(file)
    except (IndexError, TypeError, AttributeError, KeyError):  # georeferencing that is only half there
        conversion = None
    if conversion and (conversion.xao or conversion.xaa < 0):
        x, y = conversion.xao, conversion.xaa
    else:
        root = getattr(context, "ParentContext", context)
        x, y = root.TrueNorth.DirectionRatios[:2] if root and root.TrueNorth else (0.0, 1.0)
    size = math.hypot(x, y)
    return (round(x / size, 12) + 0.0, round(y / size, 12) + 0.0) if size else (0.0, 1.0)
