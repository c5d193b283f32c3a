"""How our additions to a model are told from the user's, and taken out again.

Their GlobalIds share a prefix, which outlasts any tool that keeps GlobalIds, however it renumbers the file.
"""

import base64
import hashlib
import re

import numpy as np
from numpy.typing import NDArray

from kasetsu_ifc.statements import Statements

PREFIX = "0kasetsu"

Mask = NDArray[np.bool_]

_OURS = rb"\w+\s*\(\s*'" + PREFIX.encode() + rb"[\w$]{14}'"
_ROOTED = rb"\w+\s*\(\s*'[0-3][\w$]{21}'\s*,\s*[#$]"
_NEVER_OURS = rb"IFCGEOMETRICREPRESENTATION(?:SUB)?CONTEXT\s*\("
# These point at what they describe, and nothing points at them.
_RIDERS = rb"IFC(?:REL\w+|STYLEDITEM|PRESENTATIONLAYER\w+)\s*\("


def global_id(*seeds: str) -> str:
    """The same GlobalId for the same seeds, in every run."""
    digest = hashlib.sha256("\n".join(seeds).encode()).digest()
    return PREFIX + base64.b64encode(digest, b"_$").decode()[: 22 - len(PREFIX)]


def without_additions(index: Statements) -> bytes | None:
    """The text without our instances and all that only they use; None if there are none."""
    if f"'{PREFIX}".encode() not in index.text:
        return None
    gone, theirs = _mask(index, _OURS), _mask(index, _ROOTED + b"|" + _NEVER_OURS)
    if not gone.any():
        return None
    order = np.argsort(index.numbers)
    known = np.isin(index.referred, index.numbers)
    source = index.referrers[known]
    target = order[np.searchsorted(index.numbers, index.referred[known], sorter=order)]
    riders = _mask(index, _RIDERS)
    styled = _mask(index, rb"IFCSTYLEDITEM\s*\(\s*#")
    is_first = np.diff(source, prepend=-1) > 0
    rides = is_first & styled[source]
    holds = ~rides & ~_mask(index, rb"IFCPRESENTATIONLAYER\w+\s*\(")[source]
    while True:
        orphans = np.zeros_like(gone)
        orphans[target[gone[source]]] = True
        orphans[target[~gone[source] & holds]] = False
        orphans &= ~theirs
        orphans[source[rides & gone[target]]] = True
        if not (orphans & ~gone).any():
            break
        gone |= orphans
    touched = np.zeros_like(gone)
    touched[source[gone[target] & riders[source]]] = True
    return _rewritten(index, gone, touched & ~gone)


def _mask(index: Statements, pattern: bytes) -> Mask:
    mask = np.zeros(len(index.numbers), dtype=bool)
    mask[index.matching(pattern)] = True
    return mask


def _rewritten(index: Statements, gone: Mask, touched: Mask) -> bytes:
    numbers = set(index.numbers[gone].tolist())
    pieces, done = [], 0
    for i in np.flatnonzero(gone | touched).tolist():
        start, end = int(index.starts[i]), int(index.ends[i])
        kept = b"" if gone[i] else _unlinked(index.text[start:end], numbers)
        pieces += [index.text[done:start], kept]
        done = end + (not kept and index.text[end : end + 1] == b"\n")
    return b"".join([*pieces, index.text[done:]])


def _unlinked(statement: bytes, gone: set[int]) -> bytes:
    """A user's relation without our instances in its lists; nothing, if it then relates nothing."""
    pieces, done = [], 0
    for match in re.finditer(rb"'[^']*'|\(([\s,#\d]*#\d+\s*)\)|#(\d+)", statement):
        if match[2] and int(match[2]) in gone:
            return b""
        if match[1]:
            members = [b"#" + n for n in re.findall(rb"\d+", match[1]) if int(n) not in gone]
            if not members:
                return b""
            pieces += [statement[done : match.start(1)], b",".join(members)]
            done = match.end(1)
    return b"".join([*pieces, statement[done:]])
