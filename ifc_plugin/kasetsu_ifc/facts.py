"""What a model says of its elements besides their shape: type, storey, materials and properties."""

import math
from collections import defaultdict

from kasetsu_engine.building.model import Element, Layer, Solid
from kasetsu_ifc.products import Entity, Product, related

_MARKS = ("符号", "Mark", "Type Mark", "Reference")


def text(value: object) -> str:
    return value.strip() if isinstance(value, str) else ""


class Facts:
    """The relations of one file, each gone through once."""

    def __init__(self, file: Entity, scale: float) -> None:
        self.scale = scale
        self.types = related(file, "IfcRelDefinesByType", "RelatedObjects", "RelatingType")
        self.materials = related(file, "IfcRelAssociatesMaterial", "RelatedObjects", "RelatingMaterial")
        self.parents = related(file, "IfcRelAggregates", "RelatedObjects", "RelatingObject")
        self.containers = related(file, "IfcRelContainedInSpatialStructure", "RelatedElements", "RelatingStructure")
        self._layers: dict[int, tuple[Layer, ...]] = {}
        self._sets: dict[int, dict[str, str | float]] = {}

    def element(self, product: Product, solids: tuple[Solid, ...]) -> Element:
        entity = product.entity
        kind_of = self.types.get(entity.id())
        return Element(
            id=text(entity.GlobalId),
            kind=product.kind,
            solids=solids,
            name=text(entity.Name),
            type_name=text(kind_of.Name if kind_of else None) or text(entity.ObjectType),
            mark=text(entity.Tag),
            predefined_type=text(getattr(entity, "PredefinedType", None)),
            storey=text(getattr(self.containers.get(entity.id()), "Name", None)),
            assembly=product.assembly,
            layers=self.layers(entity),
            properties=self.properties(entity) if product.kind in ("beam", "member") else {},
        )

    def properties(self, entity):
        import ifcopenshell.util.element as u
        return {k: (float(v) if isinstance(v,(int,float)) else v) for s in u.get_psets(entity, psets_only=True).values() for k,v in s.items() if k!='id' and isinstance(v,(str,int,float))}

    def layers(self, entity: Entity) -> tuple[Layer, ...]:
        kind_of = self.types.get(entity.id())
        material = self.materials.get(entity.id()) or (self.materials.get(kind_of.id()) if kind_of else None)
        if material is None:
            return ()
        if material.id() not in self._layers:
            self._layers[material.id()] = tuple(self._unpack(material))
        return self._layers[material.id()]

    def _unpack(self, material: Entity) -> list[Layer]:
        if material is None:
            return []
        if material.is_a("IfcMaterial"):
            return [Layer(text(material.Name), None, text(getattr(material, "Category", None)))]
        if material.is_a("IfcMaterialLayer"):
            inner = (self._unpack(material.Material) or [Layer("")])[0]
            return [Layer(inner.name, material.LayerThickness * self.scale, text(getattr(material, "Category", None)) or inner.category)]
        for name in ("ForLayerSet", "ForProfileSet", "Material"):
            if hasattr(material, name):
                return self._unpack(getattr(material, name))
        for name in ("MaterialLayers", "MaterialProfiles", "MaterialConstituents", "Materials"):
            if hasattr(material, name):
                return [layer for item in getattr(material, name) or () for layer in self._unpack(item)]
        return []
