"""Panels and their bars."""

from kasetsu_engine.settings.base import Group


class DemolitionSettings(Group, frozen=True, kw_only=True):
    pass
