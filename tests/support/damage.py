"""Damages a file line by line and runs a whole job on it. Runs in a worker, so that a hang can be stopped."""

import random
import sys
from pathlib import Path

import kasetsu

MEMORY = 3 * 10**9


def cap_memory():
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))


def damaged(data, seed):
    chance = random.Random(seed)
    lines = data.splitlines(keepends=True)
    for _ in range(chance.choice((1, 1, 2, 5))):
        a, b = (chance.randrange(len(lines)) for _ in range(2))
        match chance.choice(("cut", "swap", "drop", "drop")):
            case "cut":
                lines[a] = lines[a][: chance.randint(0, len(lines[a]))] + chance.choice((b"\n", b""))
            case "swap":
                lines[a], lines[b] = lines[b], lines[a]
            case "drop":
                lines[a] = b""
    return b"".join(lines)


def job(model, settings, ties, out):
    """The plan's status, or the code of its refusal."""
    try:
        read = kasetsu.read_model(model)
        plan = kasetsu.plan(read, kasetsu.make_settings(settings), ties=ties)
        if out:
            kasetsu.write(plan, Path(out), read)
    except kasetsu.InputError as error:
        return error.code
    return plan.status
