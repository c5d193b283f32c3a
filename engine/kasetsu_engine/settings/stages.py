"""The scaffold while the building comes down."""

from kasetsu_engine.settings.base import Group


class StageSettings(Group, frozen=True, kw_only=True):
    pass
