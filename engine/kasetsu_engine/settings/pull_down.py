"""Cuts, ropes and props."""

from kasetsu_engine.settings.base import Group


class PullDownSettings(Group, frozen=True, kw_only=True):
    pass
