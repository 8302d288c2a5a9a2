"""Rules, items, derivations and classes as a lecture writes them, and points."""

from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Decimal

from grader.engine.analysis import GrammarClass
from grader.engine.grammars.grammar import Rule, Symbol
from grader.engine.grammars.witnesses import Derivation
from grader.notation.text import EPSILON

_MAX_STEPS_SHOWN = 8

CLASS_NAMES: dict[GrammarClass, str] = {
    "ll1": "LL(1)",
    "lr0": "LR(0)",
    "slr1": "SLR(1)",
    "lalr1": "LALR(1)",
    "lr1": "LR(1)",
}


def write_symbols(symbols: Iterable[Symbol]) -> str:
    return " ".join(symbols) or EPSILON


def write_rule(rule: Rule, arrow: str = "→") -> str:
    return f"{rule.head} {arrow} {write_symbols(rule.body)}"


def write_item(rule: Rule, dot: int) -> str:
    return " ".join((rule.head, "→", *rule.body[:dot], "•", *rule.body[dot:]))


def write_set(members: Iterable[Symbol]) -> str:
    """Members that a set's own punctuation could be taken for are quoted."""
    spelled = [f"'{member}'" if set(member) & set(",{} ") else member for member in members]
    return f"{{ {', '.join(spelled)} }}" if spelled else "{ }"


def write_derivation(derivation: Derivation) -> str:
    """The middle of a long one is left out."""
    steps = derivation.steps
    if len(steps) > _MAX_STEPS_SHOWN:
        steps = [*steps[: _MAX_STEPS_SHOWN - 1], (steps[-1][0], False)]
    written = (f"{'⇒' if is_direct else '⇒*'} {write_symbols(form)}" for form, is_direct in steps)
    return " ".join((derivation.start, *written))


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
