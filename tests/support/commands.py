"""Runs the command line, and reads what it wrote."""

import contextlib
import io
from typing import NamedTuple

from kasetsu import cli

SITE = ("--wind-speed", "18", "--terrain", "4")


class Ran(NamedTuple):
    status: int
    out: str
    err: str


def kasetsu(*arguments):
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(io.StringIO()) as err:
        status = cli.run([str(argument) for argument in arguments])
    return Ran(status, out.getvalue(), err.getvalue())


def tree(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }
