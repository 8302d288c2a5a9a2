"""FOLLOW_k of each nonterminal."""

from collections.abc import Iterable, Iterator, Mapping

from grader.engine.lookahead.lookahead_witnesses import follow_witness
from grader.engine.lookahead.lookaheads import Budget, Lookahead, LookaheadSets
from grader.framework.findings import Wording
from grader.framework.own_work import OwnFollow
from grader.framework.protocol import Reference
from grader.framework.worked import Step
from grader.kinds.top_down.shared.lookahead_kind import K_OPTION
from grader.kinds.top_down.shared.misconceptions import (
    EPSILON_FOR_END,
    EPSILON_IN_FOLLOW,
    NO_END_MARKER,
    NO_END_MARKER_TOPIC,
    NULLABLE,
    NULLABLE_TOPIC,
)
from grader.kinds.top_down.shared.symbol_sets import Members, SetsBySubject, SymbolSets, set_topics
from grader.kinds.top_down.shared.worked_steps import LookaheadSteps
from grader.messages import Message, Template
from grader.notation.printing import write_derivation

_MISSING = Template(
    "follow.missing-hint",
    "Something is missing. Look at what can come after each use of `{nonterminal}`, and at what it can end.",
)


class Follow(SymbolSets):
    title = Message("follow.title", "FOLLOW sets")
    summary = Message("follow.summary", "of each nonterminal")
    position = 2
    options = (K_OPTION,)
    topics = {
        **set_topics("FOLLOW"),
        NULLABLE: NULLABLE_TOPIC,
        NO_END_MARKER: NO_END_MARKER_TOPIC,
        EPSILON_FOR_END: Message("topic.epsilon-for-end", "Writing ε for the end of the input"),
        EPSILON_IN_FOLLOW: Message("topic.epsilon-in-follow", "Putting ε in FOLLOW"),
    }
    function = "FOLLOW"
    reaches_end = True
    wording = {
        "missing-member": Wording(
            _MISSING,
            Template(
                "follow.missing-member",
                "`{member}` is missing. It can follow `{nonterminal}`, as in `{derivation}`.",
            ),
        ),
        "missing-end": Wording(
            _MISSING,
            Template(
                "follow.missing-end",
                "`{member}` is missing. `{nonterminal}` can end the input, as in `{derivation}`.",
            ),
        ),
        "missing-last-symbols": Wording(
            _MISSING,
            Template(
                "follow.missing-last-symbols",
                "`{member}` is missing. "
                "It can be all that is left after `{nonterminal}`, as in `{derivation}`.",
            ),
        ),
        "missing-end-of-start": Wording(
            _MISSING,
            Template(
                "follow.missing-end-of-start", "`{member}` is missing. It always follows the start symbol."
            ),
        ),
        "extra-member": Wording(
            Template(
                "follow.extra-member",
                "`{member}` does not belong: no derivation puts it right after `{nonterminal}`.",
            )
        ),
        "extra-end": Wording(
            Template(
                "follow.extra-end",
                "`{member}` does not belong: "
                "nothing derived from the start symbol ends with `{nonterminal}`.",
            )
        ),
        "extra-last-symbols": Wording(
            Template(
                "follow.extra-last-symbols",
                "`{member}` does not belong: "
                "it is never all that is left of the input after `{nonterminal}`.",
            )
        ),
        "extra-after-end": Wording(
            Template(
                "follow.extra-after-end", "`{member}` does not belong: nothing comes after the end marker."
            )
        ),
        "extra-short-member": Wording(
            Template(
                "follow.extra-short-member",
                "`{member}` does not belong: a member is short only where it ends in the end marker.",
            )
        ),
        "extra-epsilon": Wording(
            Template(
                "follow.extra-epsilon", "`ε` does not belong: FOLLOW holds only terminals and the end marker."
            )
        ),
        "extra-nonterminal": Wording(
            Template("follow.extra-nonterminal", "`{member}` does not belong: FOLLOW holds no nonterminals.")
        ),
        "extra-too-long": Wording(
            Template(
                "follow.extra-too-long",
                "`{member}` does not belong: a member has at most {k} symbol, the end marker included.",
                "`{member}` does not belong: a member has at most {k} symbols, the end marker included.",
            )
        ),
        NULLABLE: Wording(
            Template(
                "follow.stops-at-nullable",
                "You seem to stop at a symbol that can vanish. Look past it: what comes next can "
                "follow too, and FOLLOW of the head is passed on just when all the rest of the body "
                "can vanish.",
            )
        ),
        NO_END_MARKER: Wording(
            Template(
                "follow.no-end-marker",
                "You seem to leave out the end marker. "
                "It follows the start symbol, and is passed on like any terminal.",
            )
        ),
        EPSILON_FOR_END: Wording(
            Template(
                "follow.epsilon-for-end",
                "You write `ε` for the end of the input. That is right under the epsilon-end "
                "convention, but this exercise marks the end with `{end}`. It costs one member in all.",
            )
        ),
        EPSILON_IN_FOLLOW: Wording(
            Template(
                "follow.epsilon-in-follow",
                "Your sets hold `ε`, which is never in FOLLOW. "
                "Where the rest of a body can vanish, FOLLOW of the head takes its place.",
            )
        ),
    }

    def construct(self, sets: LookaheadSets) -> SetsBySubject:
        return sets.follow

    def suspects(self, given: Members, expected: Members) -> Iterable[tuple[str, Members]]:
        """An ε shows its mistake wherever it came from."""
        with_epsilon = expected | {(name, member): True for name, member in given if not member}
        return [(EPSILON_IN_FOLLOW, with_epsilon), *super().suspects(given, expected)]

    def why_missing(self, subject: str, member: Lookahead) -> tuple[str, dict[str, str]]:
        end = self.alphabet.end
        if member == (end,) and subject == self.analysis.grammar.start:
            return "missing-end-of-start", {}
        witness = {"derivation": write_derivation(follow_witness(self.sets, subject, member))}
        if end not in member:
            return "missing-member", witness
        return "missing-end" if member == (end,) else "missing-last-symbols", witness

    def why_extra(self, subject: str, member: Lookahead) -> str:
        end = self.alphabet.end
        if end in member[:-1]:
            return "extra-after-end"
        if end in member:
            return "extra-end" if member == (end,) else "extra-last-symbols"
        return {0: "extra-epsilon", self.k: "extra-member"}.get(len(member), "extra-short-member")

    def equation(self, nonterminal: str, sets: SetsBySubject, budget: Budget) -> Iterator[Lookahead]:
        grammar = self.analysis.grammar
        if nonterminal == grammar.start:
            yield from self.sets.after_start
        for rule in grammar.rules:
            budget.spend(len(rule.body))
            for position, symbol in enumerate(rule.body):
                if symbol == nonterminal:
                    rest = self.sets.first_of(rule.body[position + 1 :], budget)
                    yield from self.sets.join(rest, sets[rule.head], budget)

    def is_usable(self, member: Lookahead) -> bool:
        return self.notation.is_column(member)

    def own_work(self, sets: Mapping[str, frozenset[Lookahead]]) -> OwnFollow:
        return OwnFollow(self.k, sets)

    def worked(self, reference: Reference) -> Iterator[Step]:
        steps = LookaheadSteps(self.sets, self.notation)
        yield steps.known_sets(
            Message("follow.step-first", "FOLLOW is built from the FIRST sets."), follow=False
        )
        yield from steps.follow_rounds()
        yield steps.known_sets(Message("follow.done", "These are the FOLLOW sets."), first=False)


KIND = Follow
