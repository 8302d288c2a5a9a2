"""What an author sees of an exercise, saved or not. Each section stands as far as it can, whatever the others lack."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.utils.text import capfirst, get_text_list

from courses.dashboard.authoring.time_limit import OutOfTime, time_limit
from courses.display.grammar import GrammarView, exercise_grammar, grammar_view
from courses.display.parts import PartView, solved_parts, ungraded_parts
from courses.models import Exercise, Revision
from courses.models.exercise import sample_variant
from grader.engine.analysis import CLASSES, Analysis
from grader.engine.grammars.convention import PRESETS
from grader.exercise import Exercise as Content
from grader.exercise import exercise_from
from grader.generation.wording import reworded, wording_warnings
from grader.grading import compute_references
from grader.notation.errors import InputError, reading
from grader.notation.grammars.grammars import read_grammar
from grader.notation.grammars.lines import read_style
from grader.notation.grammars.warnings import grammar_warnings
from grader.notation.printing import CLASS_NAMES

SECONDS = 1.5  # for each section
VARIANT_SECONDS = 8
MAX_CELLS = 20_000  # in the answers that a preview lays out
MAX_RULES = 300


class Verdict(NamedTuple):
    name: str
    holds: bool
    states: int | None


class Preview:
    def __init__(self, exercise: Exercise, *, solving: bool = True) -> None:
        self.is_varied = exercise.is_varied
        self.problems: list[str] = []  # these would stop it from being saved
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.verdicts: list[Verdict] = []
        self.grammar: GrammarView | None = None
        self.content: Content | None = None
        self.blank: list[PartView] = []
        self.solved: list[PartView] = []
        self._exercise = exercise
        self._analysis: Analysis | None = None
        with self._section("Reading the exercise"):
            self._read()
        if self._analysis and len(self._analysis.grammar.rules) > MAX_RULES:
            self.notes.append(f"The preview shows up to {MAX_RULES} rules. Saving checks the whole exercise.")
            self.content = None
        elif self._analysis:
            self._describe(self._analysis, solving)

    @property
    def students_grammar(self) -> GrammarView | None:
        return exercise_grammar(self.content, for_staff=False) if self.content else None

    def _read(self) -> None:
        exercise = self._exercise
        if exercise.grammar.strip():
            with reading("grammar"):
                grammar = read_grammar(
                    exercise.grammar, read_style(exercise.symbols) if exercise.symbols else None
                )
            self._analysis = Analysis(grammar, exercise.resolved_convention())
        if exercise.parts.strip():
            self.content = exercise_from(exercise.as_written())
            self._analysis = self.content.analysis
            if self.is_varied:
                self.warnings += wording_warnings(self.content)
                self.content = reworded(self.content)

    def _describe(self, analysis: Analysis, solving: bool) -> None:
        content = self.content
        self.grammar = (
            exercise_grammar(content, for_staff=True)
            if content
            else grammar_view(analysis, is_bottom_up=False)
        )
        with self._section("Finding the classes"), suppress(InputError), reading():
            self.warnings += [str(warning.message) for warning in grammar_warnings(analysis)]
            for name in CLASSES:
                states = None if name == "ll1" else analysis.state_count(name)
                self.verdicts.append(Verdict(CLASS_NAMES[name], analysis.is_in(name), states))
            for warning in convention_warnings(analysis):
                self.warnings.insert(0, warning)
        if content:
            with self._section("Computing the reference"):
                self.blank = self._if_small(ungraded_parts(_unsaved(content), {}))
                if solving:
                    self.solved = self._if_small(solved_parts(_unsaved(content), compute_references(content)))

    def _if_small(self, views: list[PartView]) -> list[PartView]:
        if sum(len(view.answer.fields) for view in views) <= MAX_CELLS:
            return views
        self.notes.append(f"The preview shows answers of up to {MAX_CELLS:,} cells.")
        return []

    @contextmanager
    def _section(self, work: str) -> Iterator[None]:
        try:
            with time_limit(SECONDS), reading():
                yield
        except OutOfTime:
            self.notes.append(f"{work} takes too long for a preview. Saving checks the whole exercise.")
        except InputError as error:
            self.problems.append(_placed(self._exercise.refusal(error)))
        except ValidationError as error:
            self.problems.append(_placed(error))


def convention_warnings(analysis: Analysis) -> Iterator[str]:
    """Only the way of accepting can change a verdict."""
    own = analysis.convention
    by_accept = {preset.accept: Analysis(analysis.grammar, preset) for preset in PRESETS.values()} | {
        own.accept: analysis
    }
    for name in CLASSES:
        presets: dict[bool, list[str]] = {True: [], False: []}
        for preset, convention in PRESETS.items():
            presets[by_accept[convention.accept].is_in(name)].append(preset)
        if all(presets.values()):
            yield (
                f"{CLASS_NAMES[name]} depends on the convention: yes under {get_text_list(presets[True], 'and')}; "
                f"no under {get_text_list(presets[False], 'and')}. "
                f"Here the right answer is {'yes' if analysis.is_in(name) else 'no'}."
            )


def _unsaved(content: Content) -> Revision:
    revision = Revision()
    revision.content = content
    return revision


def variant_context(exercise: Exercise, number: int) -> dict[str, Any]:
    try:
        with time_limit(VARIANT_SECONDS):
            variant = sample_variant(exercise.as_written(), number)
    except OutOfTime:
        return {"note": "Finding a sample takes too long for a preview. Saving checks that there is one."}
    except InputError as error:
        return {"problem": error.message}
    except ValidationError as error:
        return {"problem": _placed(error)}
    content = exercise_from(variant.definition)
    return {
        "grammar": exercise_grammar(content, for_staff=True),
        "parts": solved_parts(_unsaved(content), variant.references),
    }


def _placed(refusal: ValidationError) -> str:
    ((field, (error,)),) = refusal.error_dict.items()
    params: Any = error.params or {}
    match params.get("path"):
        case (int(position), *_):
            return f"Part {position + 1}: {params['reason']}"
    return f"{capfirst(field)}: {params.get('reason', error.messages[0])}"
