"""When a grammar is like a model: what must hold, and what makes it look as tidy and be about as hard."""

from collections import Counter
from enum import IntEnum
from functools import cached_property
from itertools import chain, groupby, islice, pairwise
from typing import NamedTuple

from grader.engine.analysis import Analysis, GrammarClass
from grader.engine.bottom_up.automaton import METHODS, Method
from grader.engine.derivations.ambiguity import two_trees
from grader.engine.digraph import on_cycles
from grader.engine.grammars.grammar import Grammar
from grader.engine.grammars.sentences import sentences_by_length
from grader.engine.grammars.trees import Form
from grader.generation.edits import Rules, rules_of
from grader.generation.naming import BRACKETS

_WITNESS_LENGTH = 10
_WITNESS_SENTENCES = 35
_WITNESS_EFFORT = 3_000


class Closeness(IntEnum):
    """The search settles for the next only when it finds no more of the one before."""

    CLOSE = 0  # the same features, nearly the same size and conflicts, and as tidy
    SIMILAR = 1  # the same features, and no nonterminal that is only another name for a symbol
    ROUGH = 2  # the same features
    LOOSE = 3  # the same classes and size of automaton


class Classes(NamedTuple):
    """Without useless symbols, a grammar is in every LR class from the weakest one that it is in."""

    is_ll1: bool
    weakest: Method | None

    def include(self, name: GrammarClass) -> bool:
        if name == "ll1":
            return self.is_ll1
        return self.weakest is not None and METHODS.index(name) >= METHODS.index(self.weakest)

    @property
    def last_missed(self) -> Method | None:
        return next((method for method in reversed(METHODS) if not self.include(method)), None)

    def fit(self, analysis: Analysis) -> bool:
        return (
            analysis.is_in("ll1") == self.is_ll1
            and not (self.last_missed and analysis.is_in(self.last_missed))
            and (self.weakest is None or analysis.is_in(self.weakest))
        )


def classes_of(analysis: Analysis) -> Classes:
    return Classes(analysis.is_in("ll1"), next((name for name in METHODS if analysis.is_in(name)), None))


class Shape(NamedTuple):
    """What can be counted without analysis."""

    rules: int
    nonterminals: int
    terminals: int
    empty_rules: int
    unit_rules: int
    longest_body: int
    longest_run: int  # of terminals
    stutters: int  # a symbol beside itself
    without_choice: int  # nonterminals with one rule
    aliases: int  # those of them whose rule has at most one symbol
    lone_brackets: int

    def is_tidy_beside(self, model: "Shape") -> bool:
        return (
            self.longest_body <= max(model.longest_body, 4)
            and self.longest_run <= max(model.longest_run, 2)
            and self.stutters <= model.stutters
            and self.aliases <= model.aliases
            and self.lone_brackets <= model.lone_brackets
            and self.without_choice <= model.without_choice + 1
            and self.unit_rules <= model.unit_rules + 1
        )


def shape_of(rules: Rules) -> Shape:
    choices = Counter(rule.head for rule in rules)
    bodies = [rule.body for rule in rules]
    runs = (run for body in bodies for is_head, run in groupby(body, choices.__contains__) if not is_head)
    return Shape(
        rules=len(rules),
        nonterminals=len(choices),
        terminals=len({symbol for body in bodies for symbol in body if symbol not in choices}),
        empty_rules=bodies.count(()),
        unit_rules=sum(len(body) == 1 and body[0] in choices for body in bodies),
        longest_body=max(map(len, bodies)),
        longest_run=max((len(list(run)) for run in runs), default=0),
        stutters=sum(left == right for body in bodies for left, right in pairwise(body)),
        without_choice=sum(count == 1 for count in choices.values()),
        aliases=sum(choices[rule.head] == 1 and len(rule.body) < 2 for rule in rules),
        lone_brackets=sum(
            body.count(one) != body.count(other) for body in bodies for one, other in BRACKETS.items()
        ),
    )


def ambiguous_sentence(grammar: Grammar) -> Form | None:
    """An ambiguous sentence that is short enough for a student to find. None proves nothing."""
    by_length = islice(sentences_by_length(grammar, _WITNESS_EFFORT), _WITNESS_LENGTH + 1)
    sentences = islice(chain.from_iterable(map(sorted, by_length)), _WITNESS_SENTENCES)
    return next((sentence for sentence in sentences if len(two_trees(grammar, sentence)) > 1), None)


def is_recursive(grammar: Grammar) -> bool:
    uses = {head: [each for rule in rules for each in rule.body] for head, rules in grammar.rules_of.items()}
    return bool(on_cycles(uses))


def states_near(analysis: Analysis) -> range:
    """Within 20% of the LR(0) automaton's size."""
    states = analysis.state_count("lr0")
    return range(states - states // 5, states + states // 5 + 1)


class Likeness:
    def __init__(self, model: Analysis, states: range | None = None) -> None:
        self.model = model
        self.states = states or states_near(model)
        self.classes = classes_of(model)
        self.shape = shape_of(rules_of(model.grammar))

    def allows_shape(self, shape: Shape, closeness: Closeness) -> bool:
        """The quick test, which comes first."""
        model = self.shape
        if not shape.terminals or shape.terminals + shape.nonterminals >= self.states.stop:
            return False  # each symbol leads to a state of its own
        if closeness is Closeness.LOOSE:
            return True
        if bool(shape.empty_rules) != bool(model.empty_rules):
            return False
        if closeness is Closeness.ROUGH:
            return True
        if closeness is Closeness.SIMILAR:
            return _is_near(shape.rules, model.rules, 2, 0.4) and shape.aliases <= model.aliases
        return (
            _is_near(shape.rules, model.rules, 1, 0.2)
            and _is_near(shape.nonterminals, model.nonterminals, 1, 0.2)
            and _is_near(shape.terminals, model.terminals, 2, 0.3)
            and _is_near(shape.empty_rules, model.empty_rules, 1, 0.3)
            and shape.terminals >= min(model.terminals, 2)
            and shape.is_tidy_beside(model)
        )

    def allows(self, analysis: Analysis, closeness: Closeness) -> bool:
        """Whether a grammar, which has no useless symbols, is that close to the model."""
        defects, model = analysis.defects, self.model.defects
        if defects.cyclic and not model.cyclic:
            return False
        if closeness < Closeness.LOOSE and (
            bool(defects.left_recursive) != bool(model.left_recursive)
            or (self._is_recursive and not is_recursive(analysis.grammar))
        ):
            return False
        if analysis.is_in("ll1") != self.classes.is_ll1 or analysis.state_count("lr0") not in self.states:
            return False
        if not self.classes.fit(analysis):
            return False
        if closeness is Closeness.CLOSE and not self._is_as_hard(analysis):
            return False
        if closeness is Closeness.LOOSE or self.classes.weakest:
            return True
        return (ambiguous_sentence(analysis.grammar) is not None) == self._is_ambiguous

    def _is_as_hard(self, analysis: Analysis) -> bool:
        if method := self.classes.last_missed:
            counts, expected = (each.unsettled_table(method).conflicts for each in (analysis, self.model))
            if list(map(bool, counts)) != list(map(bool, expected)):
                return False
            if not _is_near(sum(counts), sum(expected), 2, 0.5):
                return False
        return _is_near(analysis.state_count("lr1"), self.model.state_count("lr1"), 3, 0.35)

    @cached_property
    def _is_recursive(self) -> bool:
        return is_recursive(self.model.grammar)

    @cached_property
    def _is_ambiguous(self) -> bool:
        return ambiguous_sentence(self.model.grammar) is not None


def _is_near(value: int, model: int, least: int, share: float) -> bool:
    return abs(value - model) <= max(least, share * model)
