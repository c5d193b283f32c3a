"""The tied scaffold, as it stands in a plan."""

from kasetsu_engine.scaffold.frame import Frame
from kasetsu_engine.values import XYZ, Material, Status, Value
from kasetsu_engine.working import Check


class Tie(Value, frozen=True, kw_only=True):
    """Forces and capacities are positive, and for the whole count."""

    id: str
    face: str
    u: float
    node: XYZ
    anchor: XYZ
    host: str
    material: Material
    embedment: float
    count: int
    compression: float
    tension: float
    compression_capacity: float
    tension_capacity: float
    utilisation: float
    status: Status


class Face(Frame, frozen=True, kw_only=True):
    ties: tuple[Tie, ...]
    checks: tuple[Check, ...]
    utilisation: float
    status: Status


class Scaffold(Value, frozen=True, kw_only=True):
    status: Status
    faces: tuple[Face, ...]
