"""Grammars of a model's size in other classes, so that students' verdicts differ."""

from collections.abc import Collection, Iterator
from random import Random

from grader.engine.analysis import CLASSES, Analysis, GrammarClass
from grader.engine.grammars.grammar import Grammar
from grader.generation.canonical import without_start_rule
from grader.generation.edits import UNNAMED, Rules, edited, rules_of
from grader.generation.likeness import Classes, Likeness, is_recursive, shape_of
from grader.notation.grammars.grammars import read_grammar

# A small member of each combination of classes, under every convention. Chance alone seldom finds the rare ones.
_FOUNDERS = {
    Classes(True, "lr0"): "S -> a S b | c",
    Classes(True, "slr1"): "S -> a S b | ε",
    Classes(True, "lalr1"): "S -> A a | B b A b\nA -> ε | c\nB -> ε",
    Classes(False, "lr0"): "S -> a S b | a c",
    Classes(False, "slr1"): "S -> a b S | a",
    Classes(False, "lalr1"): "S -> A a | b A c | b a\nA -> ε | d",
    Classes(False, "lr1"): "S -> A a | B b | c A b | c B a\nA -> d\nB -> d",
    Classes(False, None): "S -> a S | a S b S | c",
}
_TRIES_FROM_MODEL = 150
_TRIES_FROM_FOUNDER = 600
_FEW_CONFLICTS = 4


def class_mixes(
    model: Classes, asked: Collection[GrammarClass], kept: Collection[GrammarClass], random: Random
) -> list[Classes]:
    """The mixes that agree with the model on `kept`. Any set of verdicts on `asked` is as likely to be first."""
    by_verdicts: dict[tuple[bool, ...], list[Classes]] = {}
    for classes in dict.fromkeys((model, *_FOUNDERS)):
        if all(classes.include(name) == model.include(name) for name in kept):
            by_verdicts.setdefault(tuple(map(classes.include, asked)), []).append(classes)
    groups = random.sample(list(by_verdicts.values()), len(by_verdicts))
    return [
        classes
        for group in groups
        for classes in sorted(
            group, key=lambda each: sum(each.include(n) != model.include(n) for n in CLASSES)
        )
    ]


def likeness_in(classes: Classes, model: Analysis, random: Random) -> Likeness | None:
    """To a grammar in `classes` that is as near to the model as was found. None if none has the model's size."""
    wanted = Likeness(Analysis(without_start_rule(model.grammar), model.convention))
    if classes == wanted.classes:
        return wanted
    best: tuple[int, Analysis] | None = None
    for distance, analysis in _Approach(classes, wanted, random).steps():
        if analysis.state_count("lr0") in wanted.states and (best is None or distance < best[0]):
            best = distance, analysis
            if not distance:
                break
    return Likeness(best[1], wanted.states) if best else None


class _Approach:
    def __init__(self, classes: Classes, wanted: Likeness, random: Random) -> None:
        self._classes, self._wanted, self._random = classes, wanted, random
        self._is_recursive = is_recursive(wanted.model.grammar)

    def steps(self) -> Iterator[tuple[int, Analysis]]:
        """Members of the classes with their distances from the model: its neighbours, then a founder's line."""
        model = rules_of(self._wanted.model.grammar)
        for _ in range(_TRIES_FROM_MODEL):
            if step := self._measured(edited(model, self._random, self._random.randint(1, 3))):
                yield step
        rules = _anonymous(read_grammar(_FOUNDERS[self._classes]), model[0].head)
        if not (current := self._measured(rules)):
            return
        yield current
        for _ in range(_TRIES_FROM_FOUNDER):
            rules = edited(rules_of(current[1].grammar), self._random, self._random.randint(1, 2))
            if (step := self._measured(rules)) and step[0] <= current[0]:
                yield (current := step)

    def _measured(self, rules: Rules) -> tuple[int, Analysis] | None:
        analysis = Analysis(Grammar(rules), self._wanted.model.convention)
        if analysis.defects.useless or analysis.defects.cyclic or not self._classes.fit(analysis):
            return None
        shape, model, sizes = shape_of(rules), self._wanted.shape, self._wanted.states
        states, missed = analysis.state_count("lr0"), self._classes.last_missed
        conflicts = sum(analysis.unsettled_table(missed).conflicts) if missed else 0
        distance = (
            3 * max(sizes[0] - states, states - sizes[-1], 0)
            + max(abs(shape.rules - model.rules) - 1, 0)
            + max(abs(shape.nonterminals - model.nonterminals) - 1, 0)
            + max(conflicts - _FEW_CONFLICTS, 0)
            + (bool(shape.empty_rules) != bool(model.empty_rules))
            + 2 * (not shape.is_tidy_beside(model))
            + 2 * (self._is_recursive and not is_recursive(analysis.grammar))
        )
        return distance, analysis


def _anonymous(founder: Grammar, start: str) -> Rules:
    names = {symbol: f"{UNNAMED}{symbol}" for symbol in founder.symbols} | {founder.start: start}
    return tuple(
        rule._replace(head=names[rule.head], body=tuple(names[symbol] for symbol in rule.body))
        for rule in rules_of(founder)
    )
