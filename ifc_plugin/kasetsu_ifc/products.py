"""Which products of a model become elements, and which parts each of them owns."""

from dataclasses import dataclass, field
from typing import Literal

from kasetsu_engine.building.model import STRUCTURE, Kind
from kasetsu_ifc.entities import Entity, get, instances

Assembly = Literal["", "curtain_wall", "roof", "truss", "stair", "other"]

KINDS: dict[str, Kind] = {
    "IfcWall": "wall",
    "IfcColumn": "column",
    "IfcBeam": "beam",
    "IfcSlab": "slab",
    "IfcRoof": "roof",
    "IfcFooting": "footing",
    "IfcMember": "member",
    "IfcPile": "member",
    "IfcPlate": "plate",
    "IfcCurtainWall": "plate",
    "IfcStair": "stair",
    "IfcStairFlight": "stair",
    "IfcRamp": "stair",
    "IfcRampFlight": "stair",
    "IfcBuildingElementProxy": "other",
    "IfcElementAssembly": "other",
    "IfcChimney": "other",
    "IfcShadingDevice": "other",
}
_NEVER_PARTS = ("IfcReinforcingElement", "IfcWindow", "IfcDoor", "IfcFeatureElement")
_ASSEMBLIES: dict[str, Assembly] = {
    "IfcCurtainWall": "curtain_wall",
    "IfcRoof": "roof",
    "IfcStair": "stair",
    "IfcRamp": "stair",
}


@dataclass
class Product:
    """An element to be, with the entities whose shapes make it up: itself, its parts, or both."""

    entity: Entity
    kind: Kind
    assembly: Assembly
    pieces: list[Entity] = field(default_factory=list)
    is_whole: bool = False  # of other products


def find_products(file: Entity, parents: dict[int, Entity]) -> list[Product]:
    """Structure owns its parts, unless they have parts of their own; anything else owns its layers only."""
    wholes = {parent.id() for parent in parents.values()}
    products = {
        entity.id(): Product(entity, kind, _assembly(entity, parents), is_whole=entity.id() in wholes)
        for name, kind in KINDS.items()
        for entity in instances(file, name)
    }
    for number in sorted(products.keys() | parents.keys()):
        piece = file.by_id(number)
        owner = products.get(parents[number].id()) if number in parents else None
        if owner is not None and _owns(owner, piece, products.get(number)):
            products.pop(number, None)
        else:
            owner = products.get(number)
        if owner is not None and get(piece, "Representation") is not None:
            owner.pieces.append(piece)
    return [products[number] for number in sorted(products)]


def _owns(parent: Product, part: Entity, as_product: Product | None) -> bool:
    if as_product is not None and as_product.is_whole:
        return False
    if parent.kind in STRUCTURE:
        return part.is_a("IfcElement") and not any(part.is_a(name) for name in _NEVER_PARTS)
    return bool(part.is_a("IfcBuildingElementPart"))


def _assembly(entity: Entity, parents: dict[int, Entity]) -> Assembly:
    """The nearest telling whole that an element belongs to."""
    found: Assembly = "curtain_wall" if entity.is_a("IfcCurtainWall") else ""
    seen = set()
    while found in ("", "other") and entity.id() in parents and entity.id() not in seen:
        seen.add(entity.id())
        entity = parents[entity.id()]
        if entity.is_a("IfcElementAssembly") and get(entity, "PredefinedType") == "TRUSS":
            found = "truss"
        elif entity.is_a("IfcElement"):
            found = _ASSEMBLIES.get(entity.is_a(), "other")
    return found
