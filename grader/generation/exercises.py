"""Varies a whole exercise: another grammar, and the same questions about it.

A definition is the content of an exercise file. Every variant is solved, and its solution graded, before it is
handed out.
"""

from collections.abc import Container, Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from itertools import islice
from random import Random
from typing import Any, NamedTuple

from grader.engine.analysis import CLASSES, Analysis
from grader.engine.grammars.grammar import Grammar
from grader.exercise import Exercise, Part, exercise_from
from grader.generation.canonical import fingerprint
from grader.generation.likeness import Closeness, classes_of
from grader.generation.mixing import class_mixes, likeness_in
from grader.generation.options import OptionValues
from grader.generation.parts import check_variable, classes_asked, classes_kept, draws_options, varied_options
from grader.generation.search import GrammarSearch, check_model
from grader.generation.wording import new_wording
from grader.grading import References, compute_references, grade, solve, total_score
from grader.kinds.top_down.shared.class_facts import AskedClass, class_facts
from grader.messages import Message
from grader.notation.errors import InputError, input_error, reading
from grader.notation.fields import Fields
from grader.notation.grammars.grammars import write_grammar

Definition = Mapping[str, Any]

MAX_UNFIT = 120  # grammars in a row on which the parts cannot be asked
_MAX_UNFIT_IN_A_MIX = 12
_TRIES_TO_ASK_AGAIN = 8


class VariedExercise(NamedTuple):
    definition: dict[str, Any]
    references: References
    fingerprint: str  # of its grammar


class NoVariantLeft(InputError):
    """The search found no grammar that suits the exercise and is not taken."""


class Model:
    """An exercise to vary. Raises InputError, with the reason, for one that cannot be varied."""

    def __init__(self, definition: Definition) -> None:
        self._definition = definition
        self._fields = Fields.of_exercise(definition)
        self.exercise = exercise_from(definition)
        self._entries: list[Any] = definition[self._fields.written("parts")]
        self._parts = self.exercise.parts
        self._analysis = check_variable(self.exercise)
        with reading("grammar"):
            check_model(self._analysis)

    def variant(self, seed: str, taken: Container[str] = ()) -> VariedExercise:
        """A variant whose fingerprint is not in `taken`."""
        random = Random(seed)
        for grammars, patience in self._sources(random):
            fresh = (grammar for grammar in grammars if fingerprint(grammar) not in taken)
            for grammar in islice(fresh, patience):
                with suppress(InputError):
                    return self._on(grammar, random)
        raise NoVariantLeft(
            Message(
                "variant.none-left",
                "The search found no further grammar of this size and these classes on which every part can be "
                "asked. Add a rule to the grammar, or move a part to an exercise of its own.",
            )
        )

    def asked_again(self, earlier: Definition, variant: Definition, seed: str) -> VariedExercise:
        """This exercise on the grammar of `variant`, which was made from `earlier`. Strings and items stay wherever
        the model's have. Raises InputError if a part cannot be asked of that grammar."""
        own = exercise_from(variant)
        pairs = list(zip(exercise_from(earlier).parts, own.parts, strict=True))
        analysis = Analysis(check_variable(own).grammar, self.exercise.convention)
        random = Random(seed)
        # A part gives up its strings only if it cannot be asked with them, as after a change of method.
        failed: list[int] = []
        while True:
            try:
                return self._checked(
                    analysis.grammar, list(self._values_again(analysis, pairs, failed, random))
                )[0]
            except InputError as error:
                drawn = (at for at, asked in enumerate(self._parts) if draws_options(asked))
                at_fault = [at for at in drawn if error.path[1:2] == (at,)]
                if not at_fault or len(failed) == _TRIES_TO_ASK_AGAIN:
                    raise
                failed += at_fault

    def _values_again(
        self, analysis: Analysis, pairs: list[tuple[Part, Part]], failed: Container[int], random: Random
    ) -> Iterator[dict[str, Any]]:
        remembered = OptionValues(self._analysis, analysis, random, is_strict=False)
        fresh = OptionValues(self._analysis, analysis, random, is_strict=False)
        for model, variant in pairs:
            remembered.remember(model, variant)
        for position, asked in enumerate(self._parts):
            options, kept = (fresh, {}) if position in failed else (remembered, _kept(asked, pairs))
            with reading("parts", position):
                values = options.for_part(asked, kept)
            yield values

    def _sources(self, random: Random) -> Iterator[tuple[Iterator[Grammar], int]]:
        """Searches in the order to try them, each with the number of unfit grammars after which it is left."""
        model = self._analysis
        asked = classes_asked(self._parts)
        # A verdict with a longer lookahead follows from "yes" with one symbol.
        varied = [name for name in CLASSES if name in asked or any(_longer(name, each) for each in asked)]
        kept = [name for name in CLASSES if name in classes_kept(self._parts)]
        mixes = class_mixes(classes_of(model), varied, kept, random) if varied else []
        for classes in mixes:
            if likeness := likeness_in(classes, model, random):
                yield GrammarSearch(model, random, likeness).grammars(Closeness.SIMILAR), _MAX_UNFIT_IN_A_MIX
        yield GrammarSearch(model, random).grammars(Closeness.LOOSE), MAX_UNFIT

    def _on(self, grammar: Grammar, random: Random) -> VariedExercise:
        analysis = Analysis(grammar, self.exercise.convention)
        with reading():
            if self._longer_verdicts(analysis) != self._model_verdicts:
                raise input_error(
                    "variant.other-lookahead", "The grammar needs another lookahead than the model."
                )
            options = OptionValues(self._analysis, analysis, random)
            values = [options.for_part(asked, {}) for asked in self._parts]
        variant, exercise = self._checked(grammar, values)
        if _characters(exercise, variant.references) != self._characters:
            raise input_error("variant.other-question", "A part asks something else than the model's.")
        return variant

    def _checked(self, grammar: Grammar, values: list[dict[str, Any]]) -> tuple[VariedExercise, Exercise]:
        written = self._fields.written
        definition = {key: value for key, value in self._definition.items() if key != written("symbols")}
        definition |= {written(key): text for key, text in self._new_wording.items()}
        definition[written("grammar")] = write_grammar(grammar)
        definition[written("parts")] = [
            _with_options(entry, asked.options, changes)
            for entry, asked, changes in zip(self._entries, self._parts, values, strict=True)
        ]
        exercise = exercise_from(definition)
        references = compute_references(exercise)
        outcomes = grade(exercise, references, solve(exercise, references))
        if total_score(exercise, outcomes) < 1 - 1e-9:
            raise input_error("variant.unsolved", "The solution for this grammar does not earn full marks.")
        return VariedExercise(definition, references, fingerprint(grammar)), exercise

    def _longer_verdicts(self, analysis: Analysis) -> list[bool]:
        names = (name for name in classes_kept(self._parts) if name not in CLASSES)
        return [class_facts(analysis, AskedClass(name), with_evidence=False)["holds"] for name in names]

    @cached_property
    def _new_wording(self) -> dict[str, str]:
        return new_wording(self.exercise)

    @cached_property
    def _model_verdicts(self) -> list[bool]:
        return self._longer_verdicts(self._analysis)

    @cached_property
    def _characters(self) -> list[object]:
        return _characters(self.exercise, compute_references(self.exercise))


def _characters(exercise: Exercise, references: References) -> list[object]:
    return [part.kind.character(references[part.id]) for part in exercise.parts]


def _longer(name: str, other: str) -> bool:
    return name in ("ll1", "lr1") and other not in CLASSES and AskedClass(other).is_ll == (name == "ll1")


def _kept(asked: Part, pairs: list[tuple[Part, Part]]) -> dict[str, Any]:
    """The earlier variant's values for the options that the model still has. A part may have a new id."""
    for model, variant in sorted(pairs, key=lambda pair: pair[0].id != asked.id):
        keys = [option.key for option in varied_options(asked)]
        if model.kind_name == asked.kind_name and all(
            model.options.get(key) == asked.options.get(key) for key in keys
        ):
            return {key: variant.options.get(key) for key in keys}
    return {}


def _with_options(entry: Mapping[str, Any], fields: Fields, changes: Mapping[str, Any]) -> dict[str, Any]:
    changed = {**entry, **{fields.written(key): value for key, value in changes.items()}}
    return {key: value for key, value in changed.items() if value is not None}
