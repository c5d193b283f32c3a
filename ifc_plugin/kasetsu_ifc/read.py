"""IFC to Building."""

import hashlib
from pathlib import Path

import ifclite_geom
import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.placement
import ifcopenshell.util.unit
import numpy as np

from kasetsu_engine.building.model import Bar, Building, Solid, Source, Storey
from kasetsu_ifc import step
from kasetsu_ifc.facts import Facts, text
from kasetsu_ifc.products import find_products


def read_building(paths, kernel="ifclite") -> Building:
    path = Path(paths if isinstance(paths, str | Path) else paths[0])
    data = step.load(path).removeprefix(b"\xef\xbb\xbf")
    file = ifcopenshell.file.from_string(data.decode("utf-8", "replace"))
    scale = ifcopenshell.util.unit.calculate_unit_scale(file)
    products = find_products(file)
    ids = {p.id() for product in products for p in product.pieces}
    meshes = {}
    if kernel == "ifclite":
        for n, m in ifclite_geom.geometry_data_buffers(data, ids=ids)["elements"].items():
            if m["faces"]:
                meshes[n] = np.frombuffer(m["vertices"]).reshape(-1, 3)[np.frombuffer(m["faces"], "<u4").reshape(-1, 3)]
    if missed := ids - meshes.keys():
        settings = ifcopenshell.geom.settings()
        settings.set("use-world-coords", True)
        for s in ifcopenshell.geom.iterate(settings, file, 2, include=[file.by_id(n) for n in missed]):
            if s.geometry.faces:
                meshes[s.id] = np.array(s.geometry.verts).reshape(-1, 3)[np.array(s.geometry.faces).reshape(-1, 3)]
    facts, elements = Facts(file, scale), []
    for product in products:
        solids = tuple(
            Solid(meshes[p.id()], ls[0].name if len(ls := facts.layers(p)) == 1 else "")
            for p in product.pieces
            if p.id() in meshes
        )
        if solids:
            elements.append(facts.element(product, solids))
    bars = []
    if rods := {e.id() for e in file.by_type("IfcReinforcingElement")}:
        for n, sweeps in ifclite_geom.geometry_data_buffers(data, "lowest", ids=rods, include_directrices=True)["swept_disks"].items():
            for s in sweeps:
                if points := [p for g in s["Directrix"] if g["type"] == "line" for p in (g["start"], g["end"])]:
                    bars.append(Bar(file.by_id(n).GlobalId, 2 * s["Radius"], np.array(points)))
    storeys = [
        Storey(name=text(s.Name), level=float(ifcopenshell.util.placement.get_local_placement(s.ObjectPlacement)[2, 3] * scale))
        for s in file.by_type("IfcBuildingStorey")
    ]
    return Building(
        elements=tuple(sorted(elements, key=lambda e: e.id)),
        bars=tuple(bars),
        storeys=tuple(sorted(storeys, key=lambda s: s.level)),
        name=path.stem,
        sources=(Source(name=path.name, sha256=hashlib.sha256(data).hexdigest(), schema=file.schema),),
    )
