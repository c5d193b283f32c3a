"""The whole job, from a building and its settings to a plan."""

import dataclasses
from collections.abc import Callable, Iterable

from msgspec.structs import replace

from kasetsu_engine import __version__
from kasetsu_engine.building.envelope import find_envelope
from kasetsu_engine.building.model import Building
from kasetsu_engine.filings import scaffold_filings
from kasetsu_engine.findings import Finding, finding, refusal, sentence, status_of
from kasetsu_engine.inputs import Inputs
from kasetsu_engine.plan import Plan
from kasetsu_engine.scaffold.tying import tie_scaffold
from kasetsu_engine.scaffold.wrap import rig
from kasetsu_engine.settings import Settings
from kasetsu_engine.text import Language
from kasetsu_engine.values import worst

_GRAVEST_FIRST = ("ng", "provisional", "warning", "info")


def plan(
    building: Building,
    settings: Settings,
    inputs: Inputs | None = None,
    progress: Callable[[str], object] | None = None,
) -> Plan:
    """`progress` is told the name of each phase as it begins."""
    inputs, begin = inputs or Inputs(), progress or (lambda phase: None)
    findings = list(building.findings)
    if excluded := inputs.excluded & building.by_id.keys():
        findings.append(finding("planner.excluded", "warning", elements=excluded, count=len(excluded)))
    building = without(building, excluded)

    begin("envelope")
    envelope = find_envelope(building, settings)
    if not envelope.blocks:
        raise refusal(
            "planner.nothing_to_plan", height=settings.scaffold.least_height, ground=envelope.ground
        )
    begin("scaffold")
    riggings, of_wrap = rig(building, envelope, settings, inputs.barred)
    begin("ties")
    scaffold, of_ties = tie_scaffold(riggings, envelope, settings, inputs.ties)
    scaffold = replace(scaffold, status=worst([scaffold.status, status_of([*building.findings, *of_wrap])]))
    findings += [*envelope.findings, *of_wrap, *of_ties]
    return Plan(
        version=__version__,
        status=worst([scaffold.status, status_of(findings)]),
        name=building.name,
        sources=building.sources,
        settings=settings,
        north=building.north,
        ground=envelope.ground,
        blocks=envelope.blocks,
        facades=envelope.facades,
        scaffold=scaffold,
        filings=tuple(scaffold_filings(scaffold, envelope.ground)),
        findings=presented(findings, settings.lang),
        names={e.id: e.name for e in building.elements if e.name},
    )


def without(building: Building, ids: Iterable[str]) -> Building:
    gone = frozenset(ids)
    if not gone:
        return building
    return dataclasses.replace(building, elements=tuple(e for e in building.elements if e.id not in gone))


def presented(findings: Iterable[Finding], lang: Language) -> tuple[Finding, ...]:
    """The gravest first, each once, with its message in the job's language."""
    ordered = sorted(dict.fromkeys(findings), key=lambda found: _GRAVEST_FIRST.index(found.severity))
    return tuple(replace(found, message=sentence(found.text, found.remedy, lang)) for found in ordered)
