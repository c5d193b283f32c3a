"""Scaffold round every block: a face for each façade, and the places where it can be tied."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from kasetsu_engine.building.materials import structure_of
from kasetsu_engine.building.model import STRUCTURE, Building
from kasetsu_engine.building.results import Envelope, Facade
from kasetsu_engine.building.view import DEPTH, Line, Scene, U, Z, scene_of
from kasetsu_engine.findings import Finding, finding, refusal
from kasetsu_engine.scaffold.anchorages import anchorages
from kasetsu_engine.scaffold.corners import Track, ends
from kasetsu_engine.scaffold.frame import Frame, Rigging
from kasetsu_engine.scaffold.framing import frame_of
from kasetsu_engine.scaffold.hosts import Hosts
from kasetsu_engine.settings import Settings
from kasetsu_engine.settings.scaffold import FaceSettings
from kasetsu_engine.text import listed


def rig(
    building: Building, envelope: Envelope, settings: Settings, barred: frozenset[str] = frozenset()
) -> tuple[tuple[Rigging, ...], tuple[Finding, ...]]:
    """Every façade gets a face, or a finding that says why not."""
    names = [facade.id for facade in envelope.facades]
    given = {name.upper(): face for name, face in settings.faces.items()}
    for name in sorted(given.keys() - set(names)):
        raise refusal("wrap.unknown_face", face=name, faces=listed(names))
    scene, scaffold, ground = scene_of(building), settings.scaffold, envelope.ground
    structures = {e.id: structure_of(e, settings.materials) for e in scene.elements if e.kind in STRUCTURE}
    hosts = Hosts(scene, structures, barred, settings)
    proxies = Scene([element for element in building.elements if element.kind == "other"])
    own = {name: given.get(name, FaceSettings()) for name in names}
    findings = [finding("wrap.skipped", "info", subject=name) for name in names if own[name].skip]
    riggings = []
    for block in envelope.blocks:
        facades = [
            facade for facade in envelope.facades if facade.block == block.id and not own[facade.id].skip
        ]
        tracks = [_track(facade, own[facade.id].stand_off or scaffold.stand_off) for facade in facades]
        for facade, track in zip(facades, tracks, strict=True):
            corners = ends(track, tracks, scaffold.width, reach=scaffold.jog + scaffold.width / 2)
            frame = frame_of(facade, block, track, corners, own[facade.id], scene, ground, settings)
            if frame is None:
                findings.append(finding("wrap.no_room", "warning", subject=facade.id))
                continue
            banned = [(r.left, r.right, ground + r.bottom, ground + r.top) for r in own[facade.id].no_anchors]
            places = anchorages(frame, hosts, banned)
            if not places and (places := anchorages(frame, replace(hosts, built_up_floors=True), banned)):
                floors = [place.host for place in places]
                findings.append(
                    finding("wrap.framing_unknown", "provisional", subject=frame.id, elements=floors)
                )
            riggings.append(Rigging(frame=frame, anchorages=places))
            findings += _remarks(frame, facade, own[facade.id], proxies)
    return tuple(riggings), tuple(findings)


def _track(facade: Facade, stand_off: float) -> Track:
    left, right = facade.span
    line = Line(facade.origin, facade.direction).shifted(left, -facade.projection - stand_off)
    heights = [z for _, z in facade.outline]
    return Track(facade.id, line, right - left, min(heights), max(heights), stand_off)


def _remarks(frame: Frame, facade: Facade, own: FaceSettings, proxies: Scene) -> Iterator[Finding]:
    """What the engineer must still see to on a face."""
    name = frame.id
    if count := sum(bay.stands_on == "roof" for bay in frame.bays):
        yield finding("wrap.on_roof", "warning", subject=name, count=count)
    if own.gates:
        yield finding("wrap.gate", "warning", subject=name)
    if own.opening_ratio is not None:
        yield finding(
            "wrap.ratio_set", "info", subject=name, given=own.opening_ratio, found=facade.opening_ratio
        )
    if facade.projection > 0.3:
        yield finding("wrap.wide_gap", "info", subject=name, gap=frame.wall_gap)
    view = proxies.view(Line(frame.origin, frame.direction), 0, frame.standards[-1], -frame.width, 0)
    inside = view.between(DEPTH, -frame.width, 0)
    met = {
        view.elements[owner].id
        for bay, (left, right) in zip(frame.bays, pairwise(frame.standards), strict=True)
        if len(inside.owners)
        for owner in inside.between(U, left, right).between(Z, bay.bottom + 0.5, bay.top).owners
    }
    if met:
        yield finding("wrap.proxy_in_the_way", "warning", subject=name, elements=met, count=len(met))
