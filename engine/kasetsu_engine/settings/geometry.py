"""How the model is read and understood."""

from typing import Literal

from kasetsu_engine.settings.base import Group

Kernel = Literal["ifclite", "opencascade"]


class GeometrySettings(Group, frozen=True, kw_only=True):
    kernel: Kernel = "ifclite"
    ground: float | None = None
    exclude: str = ""
