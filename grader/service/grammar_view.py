"""A grammar and its convention, as they stand beside a question."""

from typing import NamedTuple

from grader.engine.analysis import Analysis
from grader.engine.grammars.grammar import Grammar, Rule
from grader.exercise import Exercise
from grader.notation.grammars.conventions import describe_convention, preset_name


class GrammarView(NamedTuple):
    grammar: Grammar | None  # None where there is none, or it is the answer
    rules: tuple[Rule, ...]
    convention: str
    description: list[str]


def grammar_view(analysis: Analysis, *, is_bottom_up: bool) -> GrammarView:
    """Rule 0, and how the parser accepts, are left out where they do not matter."""
    description = [str(sentence) for sentence in describe_convention(analysis)]
    return GrammarView(
        analysis.grammar,
        analysis.augmented_rules if is_bottom_up else analysis.grammar.rules,
        preset_name(analysis.convention),
        description if is_bottom_up else description[:1],
    )


def exercise_grammar(exercise: Exercise, *, for_staff: bool) -> GrammarView:
    """An exercise without a grammar describes its convention only if a part depends on one."""
    if not (analyses := exercise.analyses):
        return GrammarView(None, (), preset_name(exercise.convention), [])
    view = grammar_view(analyses[0], is_bottom_up=any(part.kind.is_bottom_up for part in exercise.parts))
    is_shown = exercise.grammar and (for_staff or not exercise.hides_grammar)
    return view if is_shown else view._replace(grammar=None, rules=())
