"""The parts of an exercise with someone's answers. What a feedback level withholds never gets in here."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from courses.display.answers import AnswerView, Mark, lay_out, lay_out_solution
from courses.display.remarks import Remark, remarks_on
from courses.models import Feedback, Result, Revision, Submission
from grader.drawing.trees import draw_tree
from grader.exercise import Part
from grader.kinds.common.findings import Outcome, Span
from grader.kinds.common.protocol import Kind
from grader.kinds.common.widgets import WHOLE
from grader.notation.errors import InputError, Place
from grader.notation.printing import write_points
from grader.solutions import StoredStep


@dataclass
class PartView:
    part: Part
    index: int
    answer: AnswerView
    earned: str = ""
    is_right: bool = False
    is_unreadable: bool = False
    remarks: list[Remark] = field(default_factory=list)
    solution: AnswerView | None = None
    worked: list[StoredStep] = field(default_factory=list)

    @property
    def field_name(self) -> str:
        return field_name(self.index)

    @property
    def sketch(self) -> tuple[list[str], str]:
        return sketch(self.part.kind, self.answer.rows[0][0].text)


def field_name(index: int) -> str:
    return f"part{index}"


def sketch(kind: Kind, text: str) -> tuple[list[str], str]:
    """The student's trees as SVG, or why they cannot be drawn yet."""
    try:
        return [draw_tree(tree) for tree in kind.preview(text)], ""
    except InputError as error:
        return [], str(error)


def ungraded_parts(revision: Revision, answers: Mapping[str, str]) -> list[PartView]:
    return [
        PartView(part, index, lay_out(part.kind.widget, answers.get(part.id, "")))
        for index, part in enumerate(revision.content.parts)
    ]


def submitted_parts(submission: Submission, level: int) -> list[PartView]:
    return marked_parts(
        submission.graded_revision, submission.answers, submission.result, submission.problems, level
    )


def marked_parts(
    revision: Revision,
    answers: Mapping[str, str],
    result: Result | None,
    problems: Mapping[str, Any],
    level: int,
) -> list[PartView]:
    views = ungraded_parts(revision, answers)
    outcomes = result.outcomes if result and level >= Feedback.WHERE else {}
    for view in views:
        text = answers.get(view.part.id, "")
        if problem := problems.get(view.part.id):
            _add_problem(view, text, problem)
        elif outcome := outcomes.get(view.part.id):
            _add_outcome(view, text, outcome, level)
            if level >= Feedback.SOLUTION:
                view.solution = lay_out_solution(view.part.kind.widget, outcome.solution)
                view.worked = revision.worked_steps(view.part.id)
    return views


def solved_parts(revision: Revision, references: Mapping[str, Any]) -> list[PartView]:
    return [
        PartView(
            part,
            index,
            lay_out_solution(part.kind.widget, part.kind.solution(references[part.id])),
            worked=revision.worked_steps(part.id),
        )
        for index, part in enumerate(revision.content.parts)
    ]


def add_solutions(views: list[PartView], revision: Revision) -> None:
    """To the parts that have none from a result."""
    reference = revision.stored_reference
    if reference and not reference.error:
        for view, solved in zip(views, solved_parts(revision, reference.parts), strict=True):
            if view.solution is None:
                view.solution, view.worked = solved.answer, solved.worked


def _add_problem(view: PartView, text: str, problem: Mapping[str, Any]) -> None:
    kind, place = view.part.kind, Place(*problem["place"])
    view.answer = lay_out(kind.widget, text, dict.fromkeys((place, WHOLE), "unreadable"))
    view.is_unreadable = True
    has_lines = view.answer.leftover or kind.widget.name == "text"
    line = f"Line {problem['line']}" if problem["line"] and has_lines else ""
    view.remarks = [Remark(kind.where(place) or line, [Span(problem["message"], False)])]


def _add_outcome(view: PartView, text: str, outcome: Outcome, level: int) -> None:
    view.earned = write_points(outcome.score, view.part.points)
    view.is_right = outcome.score == 1
    marks: dict[Place, Mark] = dict.fromkeys(outcome.right, "right")
    marks |= dict.fromkeys(outcome.carried, "carried")
    marks |= dict.fromkeys(filter(any, [*outcome.wrong, *(each.place for each in outcome.findings)]), "wrong")
    marks[WHOLE] = "wrong" if not view.is_right else "carried" if outcome.carried else "right"
    view.answer = lay_out(view.part.kind.widget, text, marks if text else {})
    view.remarks = remarks_on(view.part.kind, outcome, level)
