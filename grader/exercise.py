"""An exercise: a grammar, a convention and parts, checked as they are read from plain data."""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from grader.engine.analysis import Analysis
from grader.engine.grammars.convention import DRAGON, Convention
from grader.engine.grammars.grammar import Grammar
from grader.framework.other_conventions import OtherConventions
from grader.framework.own_grammar import OnOwnGrammar
from grader.framework.protocol import Context, GrammarKind, GrammarNeeded, Kind
from grader.kinds import kind_named, kind_names
from grader.messages import quoted
from grader.notation.errors import InputError, reading
from grader.notation.fields import Fields
from grader.notation.grammars.conventions import read_convention
from grader.notation.grammars.grammars import read_grammar
from grader.notation.grammars.lines import read_style

MAX_PARTS = 50
MAX_POINTS = 10_000

_KEYS = ("title", "statement", "convention", "grammar", "symbols", "allow_useless", "varied", "parts")
_PART_ID = re.compile(r"\w[\w.-]{0,39}")


class Part(NamedTuple):
    id: str
    points: float
    kind: Kind
    of: str  # the part whose grammar it is about, if not the exercise's
    other_conventions: OtherConventions | None
    kind_name: str
    options: Fields  # as they were written


class Exercise(NamedTuple):
    title: str
    statement: str
    analysis: Analysis
    parts: tuple[Part, ...]
    is_varied: bool = False  # in a course, each student gets another grammar like this one

    @property
    def points(self) -> float:
        return sum(part.points for part in self.parts)

    @property
    def hides_grammar(self) -> bool:
        return any(part.kind.hides_grammar for part in self.parts)


def exercise_from(data: object, inherited: Convention = DRAGON) -> Exercise:
    """An error's path starts with the key at fault."""
    fields = Fields.of_exercise(data)
    fields.allow_only(_KEYS)
    with reading(fields.written("convention")):
        convention = read_convention(fields.get("convention"), inherited)
    analysis = Analysis(_grammar(fields), convention)
    if not fields.flag("allow_useless") and (useless := analysis.defects.useless):
        raise fields.error(
            "grammar",
            f"These symbols are useless: {', '.join(useless)}. Books differ on how to treat such symbols, "
            "so mend the grammar, or allow useless symbols (allow_useless: true).",
        )
    with reading(fields.written("parts")):
        parts = _parts(fields.get("parts"), analysis)
    return Exercise(
        fields.text("title", ""), fields.text("statement", ""), analysis, parts, fields.flag("varied")
    )


def _grammar(fields: Fields) -> Grammar:
    entries = fields.get("parts")
    if fields.get("grammar") is None and isinstance(entries, list) and entries:
        with reading(fields.written("parts"), 0):
            first = Fields.of_part(entries[0])
            with suppress(GrammarNeeded):
                kind = kind_named(first.choice("kind", kind_names())).create(Context(DRAGON, None), first)
                if isinstance(kind, GrammarKind):
                    return kind.analysis.grammar
    style_name, text = fields.text("symbols", ""), fields.text("grammar")
    with reading(fields.written("symbols")):
        style = read_style(style_name) if style_name else None
    with reading(fields.written("grammar")):
        return read_grammar(text, style)


def _parts(data: object, analysis: Analysis) -> tuple[Part, ...]:
    if not isinstance(data, list) or not data:
        raise InputError("“parts” must list at least one part, such as: - {id: sets, kind: first}")
    if len(data) > MAX_PARTS:
        raise InputError(f"The exercise is over the limit of {MAX_PARTS} parts.")
    parts: dict[str, Part] = {}
    for position, entry in enumerate(data):
        with reading(position):
            part = _part(Fields.of_part(entry), analysis, list(parts.values()))
            if part.id.casefold() in parts:
                raise InputError(f"Two parts have the id {quoted(part.id)}. Give each its own.")
            parts[part.id.casefold()] = part
    if not any(part.points for part in parts.values()):
        raise InputError("At least one part must be worth points.")
    for position, part in enumerate(parts.values()):
        with reading(position):
            _check_secrecy(part, parts.values())
    return tuple(parts.values())


def _check_secrecy(part: Part, parts: Iterable[Part]) -> None:
    for other in parts:
        if other.kind.hides_grammar and not part.kind.hides_grammar and not part.of:
            raise InputError(
                "This part needs the grammar, which another part hides. Move it to an exercise of its own, "
                "or ask it about the student's grammar with “of”."
            )
        if part.kind.gives_away(other.kind):
            raise InputError(f"This part's question would show the answer to part {quoted(other.id)}.")


def _part(fields: Fields, analysis: Analysis, earlier: list[Part]) -> Part:
    name = fields.choice("kind", kind_names())
    kind = kind_named(name)
    fields.allow_only(
        ("id", "kind", "points", *(option.key for option in kind.options), *["of"] * kind.may_use_own_grammar)
    )
    part_id = fields.text("id", name).strip()
    if not _PART_ID.fullmatch(part_id):
        raise fields.error("id", "An id is up to 40 letters, digits, dots and dashes.")
    points = fields.text("points", "1").strip()
    if not re.fullmatch(r"[0-9]+\.?[0-9]*|\.[0-9]+", points) or float(points) > MAX_POINTS:
        raise fields.error("points", f"“points” must be a number from 0 to {MAX_POINTS:,}, such as 2 or 0.5.")
    asked = kind.create(Context(analysis.convention, analysis), fields)
    assert isinstance(asked, GrammarKind)
    if fields.get("of") is None:
        return Part(part_id, float(points), asked, "", OtherConventions(asked, fields), name, fields)
    if fields.get("strings") is not None:
        raise fields.error("strings", "“strings” cannot go with “of”: the student chooses the nonterminals.")
    sources = {part.id: number for number, part in enumerate(earlier) if part.kind.asks_for_grammar}
    if not sources:
        raise fields.error(
            "of", "“of” names an earlier part in which the student writes a grammar. There is none."
        )
    of = fields.choice("of", sources)
    own = OnOwnGrammar(asked, fields, earlier[sources[of]].kind, sources[of] + 1)
    return Part(part_id, float(points), own, of, None, name, fields)
