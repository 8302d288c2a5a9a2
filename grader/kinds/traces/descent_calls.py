"""The calls that a recursive-descent parser makes on one string. Each call of a procedure is a unit."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from grader.engine.analysis import Analysis
from grader.engine.parsers.traces import Act, LLParser, Trace, tree_of
from grader.framework.findings import Finding, Outcome, Wording
from grader.framework.own_work import Earlier
from grader.framework.protocol import Given, GrammarKind, Reference
from grader.framework.topics import UNFINISHED
from grader.framework.variation import Variation
from grader.framework.widgets import Label, Steps
from grader.framework.worked import Step, say
from grader.kinds.traces.shared.call_comparison import compare_calls
from grader.kinds.traces.shared.procedures import (
    calls_made,
    count_calls,
    less_careful,
    write_call,
    write_procedures,
)
from grader.kinds.traces.shared.tables import (
    CONFLICTS_OPTION,
    EARLIEST_RULE,
    INPUT_OPTION,
    LLCells,
    checked_run,
    ll_exhibit,
    own_ll_cells,
    settled,
    uses_defaults,
)
from grader.kinds.traces.shared.walk import least_length
from grader.kinds.traces.shared.wording import CUT_BY_TABLE
from grader.kinds.traces.shared.wrong_choice import WrongChoices
from grader.messages import Message
from grader.notation.answers.calls import COLUMN, HEADING, Call, CallReader
from grader.notation.answers.strings import string_option
from grader.notation.errors import Place
from grader.notation.fields import Fields
from grader.notation.printing import write_symbols

_WRONG = "`{given}` is not what comes here."
_MISSING = "A call is missing before this row."
_CALLER = "`{expected}`, for `{rule}`, with `{next}` next."
_CHOICE = "The calls after this `{name}` fit `{rule}`, which it does not choose here."


class DescentCalls(GrammarKind):
    title = Message("descent-calls.title", "Recursive descent")
    summary = Message("descent-calls.summary", "list the calls on a string")
    position = 4
    options = (INPUT_OPTION, CONFLICTS_OPTION)
    topics = {"unfinished": UNFINISHED}
    variation = Variation(kept_classes=["ll1"])
    wording = {
        "wrong-call": Wording(_WRONG, f"In place of `{{given}}`, the parser calls {_CALLER}"),
        "wrong-outer-call": Wording(_WRONG, "In place of `{given}` comes `{expected}`, with `{next}` next."),
        "chance-calls": Wording(
            "So much of the list is out of order that one or two right calls between mistakes earn nothing."
        ),
        "wrong-choice": Wording(_CHOICE, _CHOICE + " With `{next}` next, it chooses `{expected}`."),
        "choice-for-error": Wording(_CHOICE, _CHOICE + " With `{next}` next, it finds an error."),
        "cut-short": Wording("After the wrong choice, the list leaves out many calls that the parse needs."),
        "cut-by-table": CUT_BY_TABLE,
        "extra-call": Wording("The parser does not reach `{given}` here."),
        "missing-call": Wording(_MISSING, f"Before this row, the parser calls {_CALLER}"),
        "missing-first-call": Wording(
            _MISSING, "The parse begins with a call of `{expected}`, the start symbol."
        ),
        "unfinished": Wording(
            "The list stops too soon.", f"The list stops too soon. Next, the parser calls {_CALLER}"
        ),
    }

    def __init__(self, analysis: Analysis, options: Fields) -> None:
        super().__init__(analysis, options)
        self._string = string_option(options, "input", self.alphabet, terminals_only=True)
        self._by_defaults = uses_defaults(options)

    @property
    def question(self) -> str:
        return (
            "A recursive-descent parser has a procedure for each nonterminal, which chooses its rule as the LL(1) "
            "table does. List the calls in the order in which they begin, until the parser accepts or finds an error."
            + EARLIEST_RULE
            * self._by_defaults
        )

    @property
    def given(self) -> Sequence[Given]:
        return [Given("Input", write_symbols(self._string))]

    @property
    def widget(self) -> Steps:
        return Steps(
            (Label(COLUMN, HEADING),),
            help="Name one procedure in each row, as in `A` or `A()`. You may add the matches, as in `match(a)`.",
        )

    def place_name(self, place: Place) -> str:
        return f"Row {place.row}"

    def reference(self) -> Reference:
        return {"acts": [list(act) for _, act in checked_run(self._parser, self._string)]}

    def solution(self, reference: Reference) -> str:
        calls = calls_made(self.analysis, self._replayed(reference))
        return self.widget.to_text([[made.call.symbol] for made in calls if made.call.kind == "call"])

    def grade(self, reference: Reference, answer: str, earlier: Earlier) -> Outcome:
        readings = [given for given in CallReader(self.analysis, self.alphabet).readings(answer) if given]
        if not readings:
            return self.unanswered(reference)
        given, plain = max(
            ((given, self._best(given, self._cells)) for given in readings), key=lambda each: each[1].score
        )
        trace = self._replayed(reference)
        if plain.total - plain.agreed > 1:
            plain = max(
                [plain, *WrongChoices(self._parser, trace).outcomes(given)], key=lambda each: each.score
            )
        own = own_ll_cells(earlier, self.alphabet.end, self._by_defaults)
        best = plain
        if plain.score < 1 and own is not None:
            # A conflict in the student's table is theirs to settle.
            tables = [own, {cell: rules[::-1] for cell, rules in own.items()}, {**self._cells, **own}]
            least = least_length(count_calls(calls_made(self.analysis, trace)))
            followed = [_out_of_at_least(least, self._best(given, cells)) for cells in tables]
            best = max([plain, *followed], key=lambda each: each.score)
        return best._replace(
            right=[place for place in best.right if place in plain.right],
            carried=[place for place in best.right if place not in plain.right],
            solution=self.solution(reference),
        )

    def worked(self, reference: Reference) -> Iterator[Step]:
        trace = self._replayed(reference)
        yield say(
            "The LL(1) table says which rule each next symbol selects." + EARLIEST_RULE * self._by_defaults,
            ll_exhibit(self.analysis),
        )
        yield say(
            "Each row becomes a procedure. It calls the nonterminals of the chosen body and matches its terminals.",
            write_procedures(self.analysis, self._cells),
        )
        lines = (
            "  " * len(made.callers) + write_call(made.call) for made in calls_made(self.analysis, trace)
        )
        yield say("These are the calls, each indented under its caller.", "\n".join(lines))
        if trace[-1][1].kind == "accept":
            yield say("The calls visit the parse tree in preorder.", tree_of(self._parser, trace))
        else:
            yield say(
                "The last call finds an error at `{next}`, so there is no parse tree.",
                next=self._parser.lookahead(trace[-1][0]),
            )

    @cached_property
    def _cells(self) -> LLCells:
        return settled(self.analysis.ll1_table, self._by_defaults)

    @cached_property
    def _parser(self) -> LLParser:
        return LLParser(self.analysis, self._cells)

    def _replayed(self, reference: Reference) -> Trace:
        return self._parser.replay(self._string, [Act(*act) for act in reference["acts"]])

    def _best(self, given: Sequence[tuple[Place, Call]], cells: LLCells) -> Outcome:
        """Against each usual way of writing the procedures. A table that loops earns nothing."""
        traces = [LLParser(self.analysis, cells).run(self._string)]
        if traces[0][-1][1].kind == "error":
            traces += [
                LLParser(self.analysis, each).run(self._string) for each in less_careful(self.analysis, cells)
            ]
        ending = dict.fromkeys(tuple(trace) for trace in traces if trace[-1][1].is_final)
        outcomes = (compare_calls(given, calls_made(self.analysis, list(trace))) for trace in ending)
        return max(outcomes, key=lambda outcome: outcome.score, default=Outcome(0, 1, [], [], ""))

    def character(self, reference: Reference) -> object:
        """Whether the parser accepts or reports an error."""
        return reference["acts"][-1][0]


def _out_of_at_least(least: int, followed: Outcome) -> Outcome:
    if followed.total >= least:
        return followed
    return followed._replace(total=least, findings=[*followed.findings, Finding("cut-by-table", Place())])


KIND = DescentCalls
