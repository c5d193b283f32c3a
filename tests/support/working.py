"""Recompute a printed line of working from its printed numbers, as a checker with a calculator would."""

import math
import re

FUNCTIONS = {name: getattr(math, name) for name in ("sqrt", "log10", "sin", "cos", "tan", "atan", "pi")}
NUMBER = re.compile(r"(?<![\w.])\d+(?:\.\d+)?")


def calculate(line):
    for sign, python in (("×", "*"), ("^", "**"), ("√", "sqrt"), ("π", "pi"), ("−", "-")):
        line = line.replace(sign, python)
    return eval(line, {"__builtins__": {"min": min, "max": max, "abs": abs}}, FUNCTIONS)


def rounding(value):
    """Half a unit in the fourth significant figure."""
    return 0.5 * 10 ** (math.floor(math.log10(abs(value))) - 3) if value else 0.0


def assert_recomputes(line, result):
    """The line gives the result, to within what rounding its numbers and the result can explain."""
    value = calculate(line)
    slack = rounding(result) + 1e-9
    for number in NUMBER.finditer(line):
        if not line[: number.start()].endswith("^"):
            nudged = float(number[0]) + rounding(float(number[0]))
            slack += abs(calculate(f"{line[: number.start()]}{nudged:.15f}{line[number.end() :]}") - value)
    assert abs(value - result) <= slack, f"{line} = {value}, printed as {result}"


def assert_steps_recompute(steps):
    for step in steps:
        if step.substituted:
            assert_recomputes(step.substituted, step.value)
