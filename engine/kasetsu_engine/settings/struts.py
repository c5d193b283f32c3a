"""Excavation struts."""

from kasetsu_engine.settings.base import Group


class StrutSettings(Group, frozen=True, kw_only=True):
    pass
