"""Points, as they are rounded, added up and shown everywhere."""

from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Decimal


def rounded(number: float, places: int = 2) -> float:
    """Rounds half up, in decimal. The digits after the ninth are only what binary arithmetic has left behind."""
    return float(Decimal(f"{number:.9f}").quantize(Decimal(10) ** -places, ROUND_HALF_UP)) or 0.0


def earned(score: float, points: float) -> float:
    """A share of `points`, as it is shown and added up everywhere. Less than all never rounds up to all."""
    share, most = rounded(score * points), rounded(points)
    return rounded(max(most - 0.01, 0)) if score < 1 and share >= most else share


def add_up(points: Iterable[float]) -> float:
    """The sum of the figures as they are shown."""
    return rounded(sum(map(rounded, points)))


def rescaled(score: float, out_of: float, points: float) -> float:
    """The share of `points` that earns what `score` earns of `out_of`. It may be above 1."""
    if out_of == points:
        return score
    share, shown = score * out_of / points, earned(score, out_of)
    return share if earned(share, points) == shown else round(shown / points, 12)


def write_number(number: float) -> str:
    """The number with two decimals at most."""
    return f"{rounded(number):.12g}"


def write_points(score: float, points: float) -> str:
    return write_number(earned(score, points))
