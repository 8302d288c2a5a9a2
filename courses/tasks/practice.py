"""Analyses a grammar from the practice page."""

from courses.models import Practice
from courses.tasks.failures import attempt
from courses.tasks.registry import task
from grader.engine.analysis import CLASSES, Analysis
from grader.notation.fields import choose
from grader.notation.grammars import read_grammar
from grader.practice import practise


@task
def analyse_practice(practice_id: int) -> None:
    waiting = Practice.objects.filter(pk=practice_id, output__isnull=True)
    if practice := waiting.select_related("course").first():
        output, error = attempt(
            lambda: practise(
                Analysis(read_grammar(practice.grammar), practice.course.resolved_convention()),
                choose("method", practice.method, CLASSES),
                practice.string,
            )
        )
        waiting.update(output=output, error=error)
