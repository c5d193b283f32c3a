"""A length as bays of stock sizes."""

from collections.abc import Sequence
from functools import cache


def divide(length: float, sizes: Sequence[float], overrun: float) -> list[float]:
    """The fewest bays that come closest to `length` without passing it by more than `overrun`.

    The odd sizes come first, so that a standard stands near the corner where a face begins. A length
    shorter than the smallest size gets one such bay.
    """
    stock = tuple(sorted({round(size * 1000) for size in sizes}))
    target, limit = round(length * 1000), round((length + overrun) * 1000)
    full = max(target // stock[-1] - 2, 0)
    target, limit = target - full * stock[-1], limit - full * stock[-1]
    choices = _combinations(stock)
    total = min((t for t in choices if t <= limit), key=lambda t: (abs(t - target), t), default=stock[0])
    return [size / 1000 for size in (*choices[total], *[stock[-1]] * full)]


@cache
def _combinations(stock: tuple[int, ...]) -> dict[int, tuple[int, ...]]:
    """For each total, in millimetres, up to four of the largest size: the fewest bays, mostly full ones."""
    best: dict[int, tuple[int, ...]] = {}
    last: list[tuple[int, ...]] = [()]
    while last:
        longer = sorted(
            {tuple(sorted((*bays, size))) for bays in last for size in stock}, key=lambda b: b[::-1]
        )
        fresh = {sum(bays): bays for bays in longer if sum(bays) not in best and sum(bays) <= 4 * stock[-1]}
        best |= fresh
        last = list(fresh.values())
    return best
