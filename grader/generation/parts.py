"""What varying means for each kind of part: which options name symbols, and what must stay as in the model."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from grader.engine.analysis import CLASSES
from grader.exercise import Exercise, Part
from grader.framework.protocol import Reference
from grader.generation.strings import Sort
from grader.kinds import kind_named, kind_names
from grader.kinds.grammars.rewrite import Rewrite
from grader.kinds.top_down.classify import Classify
from grader.kinds.top_down.ll_table import LLTable
from grader.messages import quoted
from grader.notation.errors import InputError, reading
from grader.notation.fields import Fields

# By kind and option. Those that list strings may also give one alone.
STRING_OPTIONS: dict[str, dict[str, Sort]] = {
    **{
        name: {"input": "input"}
        for name in (
            "ll-trace",
            "lr-trace",
            "shift-reduce-trace",
            "descent-calls",
            "derivation",
            "parse-tree",
        )
    },
    "membership": {"input": "input", "strings": "input"},
    "handle": {"input": "right-form", "strings": "right-form"},
    "viable-prefix": {"prefixes": "prefix"},
    "first": {"strings": "symbols"},
}

_OTHER_OPTIONS = {
    "closure": {"items"},
    "goto": {"items", "symbol"},
    "viable-prefix": {"items"},  # a flag
    "ambiguity": {"example"},
    "rewrite": {"solution", "ebnf", "operators"},
}
_WITHOUT_SYMBOLS = {
    "classes", "conflicts", "evidence", "k", "kernels", "list_states", "method", "order", "output", "require", "table",
}  # fmt: skip
_REFUSALS = {
    "evaluate": "its arithmetic has a meaning only in this grammar",
    "write-grammar": "the statement or the DFA describes one language, and another grammar has another",
}


class Asked(NamedTuple):
    """A part of a model, with the options as they were written."""

    name: str  # of its kind
    part: Part
    options: Fields

    @property
    def named_options(self) -> list[str]:
        """Those that are given, and name the grammar's symbols."""
        keys = [*STRING_OPTIONS.get(self.name, ()), *sorted(_OTHER_OPTIONS.get(self.name, ()))]
        is_flag = self.name == "viable-prefix"
        return [key for key in keys if self.options.get(key) is not None and not (is_flag and key == "items")]

    @property
    def draws_options(self) -> bool:
        """Whether another try may give it other strings or items."""
        return self.name in (*STRING_OPTIONS, "closure", "goto")


def asked_parts(exercise: Exercise, definition: Mapping[str, Any]) -> list[Asked]:
    """Raises InputError, with the reason, for a part that cannot be asked of another grammar."""
    entries = definition[Fields.of_exercise(definition).written("parts")]
    parts = []
    for position, (part, entry) in enumerate(zip(exercise.parts, entries, strict=True)):
        options = Fields.of_part(entry)
        parts.append(Asked(options.choice("kind", kind_names()), part, options))
        with reading("parts", position):
            _check_variable(parts[-1])
    return parts


def _check_variable(asked: Asked) -> None:
    known = {*_WITHOUT_SYMBOLS, *STRING_OPTIONS.get(asked.name, ()), *_OTHER_OPTIONS.get(asked.name, ())}
    reason = _REFUSALS.get(asked.name)
    if "ebnf" in asked.named_options:
        reason = "it gives its grammar in EBNF, and only plain rules are generated"
    if not reason and (unknown := [key for key in kind_named(asked.name).options if key not in known]):
        reason = f"there is no way to make up its {quoted(unknown[0])} for another grammar"
    if reason:
        raise InputError(
            f"Part {quoted(asked.part.id)} cannot have a grammar for each student: {reason}. "
            "Move it to an exercise of its own."
        )


def classes_asked(parts: list[Asked]) -> list[str]:
    kinds = (asked.part.kind for asked in parts)
    return list(
        dict.fromkeys(each.key for kind in kinds if isinstance(kind, Classify) for each in kind.classes)
    )


def classes_kept(parts: list[Asked]) -> list[str]:
    """The classes in which a variant must agree with the model, for the parts besides `classify` to make sense."""
    verdicts = classes_asked(parts)

    def kept(asked: Asked) -> Iterator[str]:
        kind = asked.part.kind
        method = getattr(kind, "method", "")
        if asked.name in ("ll-trace", "descent-calls"):
            yield "ll1"
        elif asked.name in ("lr-trace", "conflicts", "resolve"):
            yield method
        elif asked.name == "ambiguity":
            yield "lr1"
        elif isinstance(kind, Rewrite):
            yield from (name for name in kind.requirements if name in CLASSES)
        # A table may gain or lose conflicts only where the exercise asks whether it has any.
        elif asked.name == "lr-table" and method not in verdicts:
            yield method
        elif isinstance(kind, LLTable):
            name = f"{'' if kind.is_full or kind.k == 1 else 'strong-'}ll{kind.k}"
            yield from [name] * (name not in verdicts)

    return list(dict.fromkeys(name for asked in parts for name in kept(asked)))


def character(part: Part, reference: Reference) -> object:
    """What a variant's part has in common with the model's: how its trace ends, or what needs rewriting."""
    if isinstance(part.kind, Rewrite):
        faults = part.kind.given_faults
        return (
            [bool(found) for found in faults.values()],
            {getattr(fault, "sort", "") for fault in faults.get("no-left-recursion", ())},
        )
    return reference["acts"][-1][0] if "acts" in reference else None
