"""Follow-through among the sets of one answer: a slip is charged where it enters, not in each set that inherits it."""

from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress

from grader.engine.grammars.grammar import Symbol
from grader.engine.limits import LimitExceeded
from grader.engine.lookahead.lookaheads import Budget, Lookahead, SetsByName
from grader.framework.own_work import ENOUGH_TO_FOLLOW

Unit = tuple[Symbol, Lookahead]
Equation = Callable[[Symbol, SetsByName, Budget], Iterable[Lookahead]]  # one set, given all the sets

_MEMBERS_TO_A_SLIP = 4  # more slips than one in so many members are guesswork, however consistent


def inherited_faults(
    faults: Collection[Unit],
    written: SetsByName,
    right: SetsByName,
    equation: Equation,
    is_usable: Callable[[Lookahead], bool],
) -> set[Unit]:
    """The faults that follow from the other faults. A set that is not half right passes nothing on."""
    sources = {
        name: set(filter(is_usable, written[name]) if _is_near(written.get(name, ()), members) else members)
        for name, members in right.items()
    }
    most_slips = max(1, sum(map(len, right.values())) // _MEMBERS_TO_A_SLIP)
    with suppress(LimitExceeded):
        equations = _SetEquations(equation)
        attempted = [(name, member) for name, member in faults if written.get(name)]
        implied = equations.implied(attempted, sources)
        missing = {unit for unit in attempted if unit[1] in right[unit[0]] and unit not in implied}
        extra = [unit for unit in attempted if unit[1] not in right[unit[0]] and unit in implied]
        if len(faults) - len(missing) - len(extra) <= most_slips:
            inherited = missing | equations.founded(extra, sources)
            return inherited if len(faults) - len(inherited) <= most_slips else set()
    return set()


def _is_near(written: Collection[Lookahead], right: Collection[Lookahead]) -> bool:
    return bool(written) and len({*written} & {*right}) >= ENOUGH_TO_FOLLOW * len({*written, *right})


class _SetEquations:
    """Finds the members that the equations of FIRST or FOLLOW give, within one budget."""

    def __init__(self, equation: Equation) -> None:
        self._equation, self._budget = equation, Budget()

    def implied(self, units: Collection[Unit], sets: SetsByName) -> set[Unit]:
        names = dict.fromkeys(name for name, _ in units)
        members = {name: set(self._equation(name, sets, self._budget)) for name in names}
        return {(name, member) for name, member in units if member in members[name]}

    def founded(self, extra: list[Unit], sources: Mapping[Symbol, set[Lookahead]]) -> set[Unit]:
        """Members that only vouch for each other, round a cycle, are charged at the one that explains most."""
        inherited = set(extra)
        unfounded = self._unfounded(extra, sources)
        while unfounded:
            trials = [
                (self._unfounded([other for other in unfounded if other != unit], sources), unit)
                for unit in unfounded
            ]
            unfounded, charged = min(trials, key=lambda trial: len(trial[0]))
            inherited.remove(charged)
        return inherited

    def _unfounded(self, doubted: list[Unit], sources: Mapping[Symbol, set[Lookahead]]) -> list[Unit]:
        """The doubted members that cannot be derived, step by step, from those that are not in doubt."""
        while doubted:
            self._budget.spend(len(doubted) + sum(map(len, sources.values())))
            sets = {name: set(members) for name, members in sources.items()}
            for name, member in doubted:
                sets[name].discard(member)
            if not (derived := self.implied(doubted, sets)):
                break
            doubted = [unit for unit in doubted if unit not in derived]
        return doubted
