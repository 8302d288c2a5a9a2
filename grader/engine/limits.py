"""Bounds on the engine's work. A small grammar can have an automaton of exponential size."""

import sys

MAX_STATES = 100_000
MAX_TRANSITIONS = 4_000_000
# Few states can still be large ones. benchmarks/grammar_sizes.py shows what these limits cost.
MAX_ITEMS = 3_000_000  # in the closures of all LR(0) states
MAX_LOOKAHEAD_STEPS = 15_000_000

# For a student's grammar. The LALR(1) automaton of SQL's 405 rules takes less than a third of the least.
LEAST_ALLOWANCE = 400_000
TIMES_THE_MODEL = 20
STEPS_OF_AN_ITEM = 4  # in an LR(0) state, by its time


class LimitExceeded(Exception):
    def __init__(self, quantity: str, limit: int) -> None:
        super().__init__(quantity, limit)
        self.quantity = quantity
        self.limit = limit


class AllowanceSpent(LimitExceeded):
    """The grammar takes far more work than its purpose calls for."""


class Allowance:
    """The steps that may go into a grammar's LR automata and their clashes, all together."""

    def __init__(self, steps: int = sys.maxsize) -> None:
        self.steps = steps
        self.spent = 0

    @classmethod
    def in_proportion_to(cls, model_steps: int) -> "Allowance":
        return cls(LEAST_ALLOWANCE + TIMES_THE_MODEL * model_steps)

    @property
    def left(self) -> int:
        return self.steps - self.spent

    def spend(self, steps: int) -> None:
        self.spent += steps
        if self.spent > self.steps:
            raise AllowanceSpent("steps on LR automata", self.steps)


class LookaheadBudget:
    """A step is a set of lookaheads that is joined or passed on. A new set costs more, by its memory."""

    def __init__(self, terminals: int, allowance: Allowance) -> None:
        self.new_set = 2 + terminals // 200
        self.reduction = 6  # each table keeps an entry for it
        self._spent = 0
        self._allowance = allowance

    def spend(self, steps: int) -> None:
        self._allowance.spend(steps)
        self._spent += steps
        if self._spent > MAX_LOOKAHEAD_STEPS:
            raise LimitExceeded("steps in finding lookaheads", MAX_LOOKAHEAD_STEPS)


def most_items(allowance: Allowance) -> int:
    """Up to this many, `spend_on_items` raises nothing."""
    return min(MAX_ITEMS, allowance.left // STEPS_OF_AN_ITEM)


def spend_on_items(items: int, allowance: Allowance) -> None:
    allowance.spend(items * STEPS_OF_AN_ITEM)
    if items > MAX_ITEMS:
        raise LimitExceeded("items", MAX_ITEMS)


def check_automaton_size(states: int, transitions: int) -> None:
    if states > MAX_STATES:
        raise LimitExceeded("states", MAX_STATES)
    if transitions > MAX_TRANSITIONS:
        raise LimitExceeded("transitions", MAX_TRANSITIONS)
