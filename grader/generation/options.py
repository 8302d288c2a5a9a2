"""Makes up a variant's value for each option that names the model's symbols."""

from collections.abc import Hashable, Iterable, Mapping
from random import Random
from typing import Any, TypeVar

from grader.engine.analysis import Analysis
from grader.engine.grammars.trees import Form
from grader.engine.item_sets.closures import LRItem, gathered
from grader.generation.items import items_like, symbols_like
from grader.generation.likeness import ambiguous_sentence
from grader.generation.parts import STRING_OPTIONS, Asked
from grader.generation.strings import Sort, Strings
from grader.kinds.lr_items.shared.one_set import OneSet
from grader.notation.alphabet import Alphabet
from grader.notation.answers.derivations import write_form
from grader.notation.answers.strings import strings_option
from grader.notation.errors import InputError
from grader.notation.item_printing import item_lines

Candidate = TypeVar("Candidate")


class Options:
    """Parts that share a string or items in the model share them in the variant, so one can build on another."""

    def __init__(self, model: Analysis, variant: Analysis, random: Random, *, is_strict: bool = True) -> None:
        self._model, self._variant, self._random = model, variant, random
        self._strings = Strings(model, variant, random, is_strict=is_strict)
        self._alphabet = Alphabet(variant)
        self._chosen_strings: dict[tuple[Sort, Form], Form] = {}
        self._chosen_items: dict[Hashable, list[LRItem]] = {}

    def remember(self, model: Asked, variant: Asked) -> None:
        """Has what an earlier variant gave for the model's strings and items given again."""
        for key, sort in STRING_OPTIONS.get(model.name, {}).items():
            if key in model.named_options:
                strings = (
                    strings_option(each.options, key, each.part.kind.alphabet) for each in (model, variant)
                )
                self._chosen_strings |= self._paired(sort, *strings)
        if isinstance(model.part.kind, OneSet) and isinstance(variant.part.kind, OneSet):
            self._chosen_items[_items_key(model.part.kind)] = variant.part.kind.items

    def for_part(self, asked: Asked, kept: Mapping[str, Any]) -> dict[str, Any]:
        """By option. Those in `kept` stay as they are, and None means that the option is left out."""
        values = dict(kept)
        for key in asked.named_options:
            if key not in values:
                values[key] = self._value(asked, key)
        return values

    def _value(self, asked: Asked, key: str) -> object:
        kind = asked.part.kind
        if sort := STRING_OPTIONS.get(asked.name, {}).get(key):
            texts = self._texts(strings_option(asked.options, key, kind.alphabet), sort)
            # In the model's order, a list's answers would be the same for everyone.
            self._random.shuffle(texts)
            return texts if isinstance(asked.options.get(key), list) else texts[0]
        if isinstance(kind, OneSet):
            if (items := self._chosen_items.get(_items_key(kind))) is None:
                items = _first(items_like(kind, self._variant, self._random), "set of items")
                self._chosen_items[_items_key(kind)] = items
            if key == "items":
                return item_lines(self._variant, gathered(items))
            return write_form((_first(symbols_like(kind, self._variant, items), "symbol"),), self._alphabet)
        if key == "example" and (sentence := ambiguous_sentence(self._variant.grammar)) is not None:
            return write_form(sentence, self._alphabet)
        return None  # the grader finds an example or a solution itself, or refuses the variant

    def _texts(self, strings: list[Form], sort: Sort) -> list[str]:
        for string in strings:
            if (sort, string) not in self._chosen_strings:
                used = {chosen for (each, _), chosen in self._chosen_strings.items() if each == sort}
                candidates = self._strings.like(string, sort)
                self._chosen_strings[sort, string] = _first(
                    (new for new in candidates if new not in used), "string"
                )
        return [write_form(self._chosen_strings[sort, string], self._alphabet) for string in strings]

    def _paired(self, sort: Sort, old: list[Form], new: list[Form]) -> dict[tuple[Sort, Form], Form]:
        """A variant's list is shuffled, so each of the model's strings takes the nearest one that plays its part."""
        pairs = {}
        for string in old:
            if fitting := [each for each in new if self._strings.are_alike(string, each, sort)]:
                pairs[sort, string] = min(fitting, key=lambda each: abs(len(each) - len(string)))
                new.remove(pairs[sort, string])
        return pairs


def _items_key(kind: OneSet) -> Hashable:
    return frozenset(kind.listing(kind.items).split("\n"))


def _first(candidates: Iterable[Candidate], what: str) -> Candidate:
    for candidate in candidates:
        return candidate
    raise InputError(f"The grammar has no {what} like the model's.")
