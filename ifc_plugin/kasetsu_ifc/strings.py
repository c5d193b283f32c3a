"""STEP strings: every encoding that exporters really write in, and the standard one out."""

import re
from collections.abc import Iterable
from typing import Literal

Encoding = Literal["utf-8", "cp932", "cp1251", "cp1252", "unknown"]
Runs = list[bytes | str]  # bytes whose encoding is still to be found, and text that stated its own

# What needs no change, and then what may: a string, a comment, or keywords that are not in capitals.
# `\S\` may be followed by an apostrophe, doubled or not, and a lone apostrophe inside a word is one that
# the exporter forgot to double.
_STRETCH = re.compile(
    rb"((?:[^'/a-z]++|'[ -&(-\[\]-~]*+'(?![\w'-]| \w)|/(?!\*))*+)"
    rb"('(?:[^'\\]++|\\\\|\\S\\''(?![,)])|\\S\\.|\\|''|(?<=\w)'(?=[\w-]| \w))*+'"
    rb"|/\*.*?(?:\*/|\Z)|[a-z][^'/]*+|'|\Z)",
    re.S,
)
_ESCAPE = re.compile(
    rb"\\X2\\(?P<two>(?:[0-9A-Fa-f]{4})*)\\X0\\|\\X4\\(?P<four>(?:[0-9A-Fa-f]{8})*)\\X0\\"
    rb"|\\X\\(?P<byte>[0-9A-Fa-f]{2})|\\S\\(?P<high>''|[ -~])|\\P(?P<page>[A-I])\\"
    rb"|(?P<doubled>\\\\|'')|(?P<other>[^\\']+|.)",
    re.S,
)
# A tool that took Shift-JIS for ISO 8859 and saved it again gives itself away by its control codes.
_MISREAD = re.compile(rb"\\X2\\(?:00[0-9A-F]{2})*?00[89][0-9A-F]")
_UNPRINTABLE = re.compile("[^ -~]+")

# Shift-JIS kana and common kanji begin with a byte that is a control code in ISO 8859; in Windows-1252
# it is a quote or a dash, which stands alone among Latin letters.
_SHIFT_JIS = re.compile(
    rb"(?<![A-Za-z])[\x81-\x9f][\x40-\xfc]|[\x81-\x9f][\x80-\xfc]|[\xa6-\xdf]{3}|[\x88-\x90]"
)
_CYRILLIC = re.compile(rb"[\xc0-\xff][\xe0-\xff]{3}")
# GBK, EUC-KR and EUC-JP, which cannot be told apart, pair their high bytes and go beyond half-width kana.
_PAIRED = re.compile(rb"(?:[\x00-\x7f]|[\xa1-\xfe]{2})*+")
_BEYOND_KANA = re.compile(rb"[\xa1-\xfe]{3}[\xe0-\xfe]|[\xe0-\xfe][\xa1-\xfe]{2}")
_ACCENT = re.compile(rb"[a-z][\x80-\xff][a-z]|(?<![\x80-\xff])[\xc0-\xff][a-z]{2}")


def standardised(text: bytes) -> tuple[bytes, Encoding]:
    """The text in capitals and without comments, its lines ending in LF and its strings in ASCII escapes.

    Also the encoding in which bytes that stated none were read.
    """
    if b"\r" in text:
        text = text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    stretches = _STRETCH.findall(text)
    tokens = {token for _, token in stretches}
    strings = {token: _runs(token[1:-1]) for token in tokens if token.startswith(b"'") and len(token) > 1}
    encoding = _encoding(run for runs in strings.values() for run in runs if isinstance(run, bytes))
    mended = {token: b"" if token.startswith(b"/*") else token.upper() for token in tokens}
    for token, runs in strings.items():
        mended[token] = quoted("".join(_decoded(run, encoding) for run in runs)).encode("ascii")
    return b"".join(piece for kept, token in stretches for piece in (kept, mended[token])), encoding


def quoted(text: str) -> str:
    """A STEP string in ASCII."""
    plain = text.replace("\0", "").replace("\\", "\\\\").replace("'", "''")
    return f"'{_UNPRINTABLE.sub(_escaped, plain)}'"


def _escaped(match: re.Match[str]) -> str:
    size, codec = (2, "utf-16-be") if max(match[0]) <= "\uffff" else (4, "utf-32-be")
    return f"\\X{size}\\{match[0].encode(codec, 'replace').hex().upper()}\\X0\\"


def _runs(content: bytes) -> Runs:
    runs: Runs = []
    page, is_misread = 1, _MISREAD.search(content)
    for match in _ESCAPE.finditer(content.replace(b"\n", b"")):
        kind = match.lastgroup or "other"
        value = match[kind]
        run: bytes | str = value
        if kind == "page":
            page = value[0] - ord("A") + 1
            continue
        if kind in ("two", "four"):
            run = bytes.fromhex(value.decode()).decode(
                "utf-16-be" if kind == "two" else "utf-32-be", "replace"
            )
            if is_misread and max(run, default="") <= "\xff":
                run = run.encode("latin-1")
        elif kind == "byte":
            run = bytes.fromhex(value.decode())
        elif kind == "high":
            high = bytes([value[0] + 128])
            run = high if page == 1 else high.decode(f"iso8859-{page}", "replace")
        elif kind == "doubled":
            run = value[:1]
        if runs and isinstance(run, bytes) and isinstance(runs[-1], bytes):
            runs[-1] += run
        else:
            runs.append(run)
    return runs


def _fits(run: bytes, encoding: str) -> bool:
    try:
        run.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _encoding(runs: Iterable[bytes]) -> Encoding:
    """One legacy encoding for the whole file, by the vote of its strings that are not UTF-8."""
    legacy = [run for run in runs if not _fits(run, "utf-8")]
    if not legacy:
        return "utf-8"
    paired = [run for run in legacy if _PAIRED.fullmatch(run) and not _CYRILLIC.search(run)]
    if len(paired) > 0.9 * len(legacy) and any(map(_BEYOND_KANA.search, paired)):
        return "unknown"
    votes: dict[Encoding, int] = {"cp1252": 0, "cp1251": 0, "cp932": 0}
    for run in legacy:
        japanese = _fits(run, "cp932")
        if japanese and _SHIFT_JIS.search(run) and not _CYRILLIC.search(run):
            votes["cp932"] += 1
        elif _CYRILLIC.search(run):
            votes["cp1251"] += 1
        elif not japanese or _ACCENT.search(run):
            votes["cp1252"] += 1
    return max(votes, key=votes.__getitem__)


def _decoded(run: bytes | str, encoding: Encoding) -> str:
    if isinstance(run, str):
        return run
    # A pair of half-width kana can pass for a two-byte letter of UTF-8; Japanese in UTF-8 takes three.
    if _fits(run, "utf-8") and (encoding != "cp932" or max(run) >= 0xE0 or not _fits(run, encoding)):
        return run.decode()
    return run.decode("latin-1" if encoding == "unknown" else encoding, "replace")
