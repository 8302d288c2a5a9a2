"""The kinds whose answer is one set of items, made from items that the exercise gives."""

from abc import abstractmethod
from collections.abc import Hashable, Sequence
from typing import ClassVar, NamedTuple

from grader.engine.analysis import Analysis
from grader.engine.item_sets.closures import LRItem, gathered, mistaken_closures
from grader.framework.findings import Finding, Outcome
from grader.framework.options import Option
from grader.framework.own_work import Earlier
from grader.framework.protocol import Given, Kind, Reference
from grader.framework.variation import Drawing
from grader.framework.widgets import TextBox
from grader.kinds.lr_items.shared.base import ITEM_METHOD, ItemKind, items_from_json, items_to_json
from grader.kinds.lr_items.shared.comparison import SetComparison
from grader.kinds.lr_items.shared.reasons import WORDING, RightSet
from grader.kinds.lr_items.shared.similar_items import items_like
from grader.messages import Message, Template, quoted
from grader.notation.answers.item_lists import EMPTY_SET, MAX_LENGTH
from grader.notation.errors import Place, input_error, reading
from grader.notation.fields import Fields
from grader.notation.item_printing import item_lines
from grader.notation.limits import TooLargeForExercise
from grader.notation.text import EPSILON

ITEMS = Option(
    "items",
    Message("items.option-items", "Items"),
    Message(
        "items.help-items",
        "One on each line, as in: E -> E + . T. An LR(1) item ends in its lookaheads: E -> . T, $",
    ),
    control="lines",
    varies="drawn",
)


class OwnClosure(NamedTuple):
    of: frozenset[LRItem]
    items: Sequence[LRItem]


class OneSet(ItemKind):
    wording = WORDING
    closes_given_items: ClassVar[bool]  # as opposed to items whose dot has moved

    def __init__(self, analysis: Analysis, options: Fields) -> None:
        super().__init__(analysis, options)
        self.method = ITEM_METHOD.chosen(options)
        text = "\n".join(options.texts("items"))
        with reading(options.written("items")):
            self.items = self._read_given(text)

    @abstractmethod
    def kernel(self) -> list[LRItem]:
        """The items whose closure is the answer."""

    def followed(self, earlier: Earlier) -> list[LRItem] | None:
        """The answer that the student's earlier work leads to."""
        return None

    @property
    def given(self) -> Sequence[Given]:
        return (Given(Message("items.given", "Items"), self.listing(self.items)),)

    @property
    def widget(self) -> TextBox:
        return TextBox(
            lines=8,
            help=Message(
                "items.help",
                "Write one item on each line, as in `{example}`. A full stop will do for the dot. "
                "Write `{empty}` for a set with no items.",
                example=self.item_example,
                empty=EMPTY_SET,
            ),
            keys=("→", "•", EPSILON, EMPTY_SET),
        )

    def place_name(self, place: Place) -> Message:
        return Message("place.line", "Line {line}", line=place.row)

    def reference(self) -> Reference:
        items = self.closures.closure(self.kernel())
        if len(self.listing(items)) >= MAX_LENGTH:
            raise TooLargeForExercise(
                Template(
                    "limit.characters-set-items",
                    "The work that this takes is over the limit of {limit:,} characters in a set of items.",
                ),
                MAX_LENGTH,
            )
        return {"items": items_to_json(items)}

    def solution(self, reference: Reference) -> str:
        return self.listing(items_from_json(reference["items"])) + "\n"

    def grade(self, reference: Reference, answer: str, earlier: Earlier) -> Outcome:
        written = self.item_reader.read(answer, line=1)
        if written.is_blank:
            return self.unanswered(reference)
        comparison = SetComparison(written, items_from_json(reference["items"]), self.followed(earlier))
        kernel = self.kernel()
        mistake, explained = comparison.misconception(mistaken_closures(self.analysis, kernel))
        right_set = RightSet(self.analysis, kernel, is_given=self.closes_given_items)
        findings = [Finding(f"misconception-{mistake}", Place())] if mistake else []
        findings += [
            Finding("not-an-item", Place(str(line)), {"item": text}) for text, line in written.foreign.items()
        ]
        findings += [
            Finding(code, Place(str(line or "")), params)
            for (code, params), line in right_set.reasons(comparison.faults - explained, written.items)
        ]
        total = max(comparison.total, 1)  # the empty set, rightly given
        return Outcome(
            total - comparison.lost,
            total,
            findings,
            [],
            self.solution(reference),
            carried=self.widget.places([])[0] if comparison.is_carried and not findings else (),
            work=OwnClosure(frozenset(self.items), list(written.items)) if self.closes_given_items else None,
        )

    def _read_given(self, text: str) -> list[LRItem]:
        written = self.item_reader.read(text)
        for foreign in written.foreign:
            raise input_error(
                "items.given-not-an-item",
                "{text} is not a rule of the grammar with one dot in it.",
                text=quoted(foreign),
            )
        if not written.items:
            raise input_error("items.none-given", "Give at least one item, such as: S' -> . S")
        if self.with_lookaheads:
            for item in written.items:
                if item.lookahead not in self.alphabet.terminals:
                    shown = quoted(self.listing([item]))
                    raise input_error(
                        "items.given-without-lookaheads",
                        "{item} needs terminals as lookaheads, as in: A -> a . B, b/c",
                        item=shown,
                    )
        return list(written.items)

    def draw(self, key: str, drawing: Drawing) -> object:
        return item_lines(drawing.analysis, gathered(self.drawn_items(drawing)))

    def drawn_items(self, drawing: Drawing) -> list[LRItem]:
        if self._items_key not in drawing.shared:
            drawing.shared[self._items_key] = items_like(self.analysis, self.items, drawing)
        items: list[LRItem] = drawing.shared[self._items_key]
        return items

    def remember(self, variant: Kind, drawing: Drawing) -> None:
        if isinstance(variant, OneSet):
            drawing.shared[self._items_key] = variant.items

    @property
    def _items_key(self) -> Hashable:
        return frozenset(self.listing(self.items).split("\n"))
