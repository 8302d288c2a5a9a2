"""Sets one part of an exercise, and grades answers to it as the service does."""

import csv
import io
import json

from grader.engine.analysis import Analysis
from grader.engine.grammars.convention import PRESETS
from grader.framework.own_work import Done, Earlier
from grader.kinds import kind_named
from grader.notation.fields import Fields
from tests.grader.spaced import grammar_of

EVERY_PART = [
    {"kind": "classify", "evidence": True},
    {"kind": "first"},
    {"kind": "follow"},
    {"kind": "ll-table"},
    *({"kind": "lr-table", "method": method} for method in ("lr0", "slr1", "lalr1", "lr1")),
]


def part_name(part):
    return part.get("method", part["kind"])


class Question:
    def __init__(self, grammar, kind, convention="dragon", **options):
        grammar = grammar_of(grammar) if isinstance(grammar, str) else grammar
        convention = PRESETS[convention] if isinstance(convention, str) else convention
        self.kind = kind_named(kind)(Analysis(grammar, convention), Fields.of_part(options))
        # A database keeps the reference as JSON, with its keys in some other order.
        stored = json.dumps(self.kind.reference(), sort_keys=True)
        self.reference = json.loads(stored, object_pairs_hook=lambda pairs: dict(reversed(pairs)))
        self.solution = self.kind.solution(self.reference)

    def grade(self, answer, *earlier):
        """`earlier` are the outcomes of the parts before this one."""
        done = tuple(Done(f"part{n}", outcome.score, outcome.work) for n, outcome in enumerate(earlier))
        return self.kind.grade(self.reference, answer, Earlier(done))

    def messages(self, answer, *, in_full=True):
        return [str(self.kind.explain(finding, in_full=in_full)) for finding in self.grade(answer).findings]


def check_contract(question, *wrong_answers):
    """What every kind owes the pages and the command."""
    kind, widget = question.kind, question.kind.widget
    assert widget.to_rows(question.solution) is not None, "the form must be able to show the solution"
    assert (question.grade(question.solution).score, question.messages(question.solution)) == (1, [])
    assert [question.grade(blank).score for blank in ("", " \n", widget.to_text(widget.blank()))] == [0] * 3
    steps = list(kind.worked(question.reference))
    assert steps
    assert all(str(step.message) for step in steps)
    for answer in wrong_answers:
        outcome = question.grade(answer)
        assert 0 <= outcome.score < 1
        assert outcome.findings
        assert question.grade(outcome.solution).score == 1
        json.dumps(outcome._replace(work=None))
        for finding in outcome.findings:
            assert all(isinstance(value, str) for value in finding.params.values())
            assert all(str(kind.explain(finding, in_full=level)) for level in (True, False))
            assert bool(kind.where(finding.place)) == any(finding.place)


def faults(outcome):
    return [(finding.code, *finding.place) for finding in outcome.findings]


def lost(outcome):
    return outcome.total - outcome.agreed


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def rows_of(text):
    return list(csv.reader(io.StringIO(text)))


def with_cell(table, row, column, text):
    header, *rows = rows_of(table)
    next(cells for cells in rows if cells[0] == row)[header.index(column, 1)] = text
    return as_csv([header, *rows])
