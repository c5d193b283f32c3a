"""Numbers that an exporter failed to compute, and what rests on them."""

import re

import numpy as np

from kasetsu_ifc.statements import Statements

# A zero that every reader takes and no exporter writes, so that it is still known in annotated.ifc.
_STAND_IN = b"0.E-0000"
# These patterns start with a rare byte and look back, which is several times quicker.
_STOOD_IN = re.compile(rb"E-0000(?<=0\.E-0000)")
_HINTS = [re.compile(hint) for hint in (rb"#[IQS](?<=1\.#.)", rb"NAN(?<=[(,+ -]NAN)", rb"INF(?<=[(,+ -]INF)")]
_NO_NUMBER = rb"[-+]?(?:1\.#[A-Z]+\d*(?:E[-+]\d+)?|\bNAN(?:\([A-Z]*\))?|\bINF(?:INITY)?)\.?(?=\s*[,)])"
_PLACES = re.compile(rb"('[^']*')|(IFC\w+\(\s*" + _NO_NUMBER + rb"\s*\))|" + _NO_NUMBER)
_NOWHERE = rb"\(\s*\((?:\s*[-+]?0+\.?0*(?:E[-+]?\d+)?\s*[,)])+\s*\)"


def with_numbers(text: bytes) -> bytes:
    """Standardised text without NaN and infinity in any spelling of C's, on which the libraries go astray.

    A property loses its value, and anything else becomes zero.
    """
    if not any(hint.search(text) for hint in _HINTS):
        return text
    return _PLACES.sub(lambda found: found[1] or (b"$" if found[2] else _STAND_IN), text)


def unfounded(index: Statements) -> set[int]:
    """The instances that rest on a number that was none, or on a direction of no length."""
    places = [found.start() for found in _STOOD_IN.finditer(index.text)]
    zeroed = np.searchsorted(index.ends[:-1], places)
    spoilt = np.union1d(zeroed, index.classed(rb"DIRECTION", _NOWHERE))
    # Every shape refers to a context, but takes nothing from its north or its precision.
    return index.dependants(spoilt, barring=index.classed(rb"GEOMETRICREPRESENTATION(?:SUB)?CONTEXT"))
