"""Ties and their anchors."""

from typing import Annotated

from msgspec import Meta

from kasetsu_engine.settings.base import Group


class TieSettings(Group, frozen=True, kw_only=True):
    reach: Annotated[float, Meta(ge=0.2, le=2)] = 1.2
    tube_reach: Annotated[float, Meta(ge=0.2, le=4)] = 2.0
