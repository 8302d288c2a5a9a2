"""Makes up a variant's value for each option that names the model's symbols."""

from collections.abc import Mapping
from random import Random
from typing import Any, get_args

from grader.engine.analysis import Analysis
from grader.engine.grammars.trees import Form
from grader.exercise import Part
from grader.framework.options import Option, StringRole
from grader.framework.protocol import GrammarKind
from grader.framework.variation import Drawing
from grader.generation.likeness import ambiguous_sentence
from grader.generation.parts import varied_options
from grader.generation.strings import Strings
from grader.messages import Message
from grader.notation.alphabet import Alphabet
from grader.notation.answers.derivations import write_form
from grader.notation.answers.strings import strings_option
from grader.notation.errors import InputError

_ROLES: dict[object, StringRole] = {role: role for role in get_args(StringRole)}


class OptionValues:
    """Parts that share a string or items in the model share them in the variant, so one can build on another."""

    def __init__(self, model: Analysis, variant: Analysis, random: Random, *, is_strict: bool = True) -> None:
        self._drawing = Drawing(variant, random, {})
        self._strings = Strings(model, variant, random, is_strict=is_strict)
        self._alphabet = Alphabet(variant)
        self._chosen: dict[tuple[StringRole, Form], Form] = {}

    def remember(self, model: Part, variant: Part) -> None:
        """Has what an earlier variant gave for the model's strings and items given again."""
        for option in varied_options(model):
            if role := _ROLES.get(option.varies):
                self._chosen |= self._paired(role, _strings(model, option), _strings(variant, option))
        model.kind.remember(variant.kind, self._drawing)

    def for_part(self, part: Part, kept: Mapping[str, Any]) -> dict[str, Any]:
        """Values by option. Those in `kept` stay as they are, and None means that the option is left out."""
        return {
            option.key: kept[option.key] if option.key in kept else self._value(part, option)
            for option in varied_options(part)
        }

    def _value(self, part: Part, option: Option) -> object:
        if role := _ROLES.get(option.varies):
            texts = self._texts(_strings(part, option), role)
            # In the model's order, a list's answers would be the same for everyone.
            self._drawing.random.shuffle(texts)
            return texts if isinstance(part.options.get(option.key), list) else texts[0]
        if option.varies == "drawn":
            return part.kind.draw(option.key, self._drawing)
        if option.varies == "ambiguous":
            sentence = ambiguous_sentence(self._drawing.analysis.grammar)
            return None if sentence is None else write_form(sentence, self._alphabet)
        return None

    def _texts(self, strings: list[Form], role: StringRole) -> list[str]:
        for string in strings:
            if (role, string) not in self._chosen:
                used = {chosen for (each, _), chosen in self._chosen.items() if each == role}
                fresh = [new for new in self._strings.like(string, role) if new not in used]
                if not fresh:
                    raise InputError(
                        Message("variant.no-string", "The grammar has no string like the model's.")
                    )
                self._chosen[role, string] = fresh[0]
        return [write_form(self._chosen[role, string], self._alphabet) for string in strings]

    def _paired(
        self, role: StringRole, old: list[Form], new: list[Form]
    ) -> dict[tuple[StringRole, Form], Form]:
        """A variant's list is shuffled, so each of the model's strings takes the nearest one that plays its part."""
        pairs = {}
        for string in old:
            if fitting := [each for each in new if self._strings.are_alike(string, each, role)]:
                pairs[role, string] = min(fitting, key=lambda each: abs(len(each) - len(string)))
                new.remove(pairs[role, string])
        return pairs


def _strings(part: Part, option: Option) -> list[Form]:
    assert isinstance(part.kind, GrammarKind)
    return strings_option(part.options, option.key, part.kind.alphabet)
