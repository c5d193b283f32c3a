"""Each façade's opening ratio, on its walls."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from kasetsu_engine.building.results import Facade
from kasetsu_ifc.writing.step import Ref, Step

_END_ON = 0.5  # m; a wall that shows no more than this on a façade only meets it


def describe_walls(step: Step, facades: Sequence[Facade], elements: Mapping[str, Ref]) -> None:
    """A wall that lies behind several façades belongs to the one on which it is longest."""
    best: dict[str, tuple[float, str]] = {}
    for facade in facades:
        for patch in facade.patches:
            along = [u for shape in patch.shapes for u, _ in shape.outer]
            if patch.kind == "wall" and patch.element in elements and along:
                length = max(along) - min(along)
                if length > best.get(patch.element, (_END_ON, ""))[0]:
                    best[patch.element] = length, facade.id
    walls = defaultdict(list)
    for element, (_, name) in sorted(best.items()):
        walls[name].append(elements[element])
    for facade in facades:
        properties = {"Id": facade.id, "Block": facade.block, "OpeningRatio": facade.opening_ratio}
        step.describe(walls[facade.id], "Kasetsu_Facade", facade.id, properties)
