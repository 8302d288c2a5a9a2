"""Reads a JFLAP grammar, in which each character is a symbol and the capitals are the nonterminals."""

from typing import NamedTuple
from xml.parsers import expat

from grader.engine.grammars.grammar import Grammar, Production
from grader.messages import quoted
from grader.notation.errors import InputError
from grader.notation.grammars.names import Names
from grader.notation.text import EPSILON_SPELLINGS

MAX_DEPTH = 20


class _Element(NamedTuple):
    tag: str
    line: int
    pieces: list[str]
    children: list["_Element"]

    def text_of(self, tag: str) -> str:
        """That of the children with this tag, without white space."""
        pieces = (piece for child in self.children if child.tag == tag for piece in child.pieces)
        return "".join("".join(pieces).split())


def read_jflap(text: str) -> Grammar:
    structure = _parse(text)
    if (kind := structure.text_of("type")) != "grammar":
        holds = f"This JFLAP file holds a {quoted(kind)}" if kind else "This XML is no file of JFLAP 7"
        raise InputError(f"{holds}. Save a grammar from JFLAP's grammar editor.", line=structure.line)
    rules = [_rule(element) for element in structure.children if element.tag == "production"]
    if not rules:
        raise InputError("The grammar has no rules.", line=structure.line)
    names = Names()
    symbols = {head: names.nonterminal(head) for head in dict.fromkeys(head for head, _, _ in rules)}
    for _, body, line in rules:
        for char in body:
            if char not in symbols:
                if char.isupper():
                    raise InputError(
                        f"{quoted(char)} is a variable in JFLAP, but it has no rules.", line=line
                    )
                symbols[char] = names.literal(char, "'")
    return Grammar(
        [Production(symbols[head], tuple(symbols[char] for char in body)) for head, body, _ in rules]
    )


def _rule(production: _Element) -> tuple[str, str, int]:
    if sorted(child.tag for child in production.children) not in (["left"], ["left", "right"]):
        raise InputError("A production needs one <left> and one <right>.", line=production.line)
    head, body = production.text_of("left"), production.text_of("right")
    if len(head) != 1 or not head.isupper():
        raise InputError(
            f"In a context-free grammar, the left side is one capital letter, not {quoted(head)}.",
            line=production.line,
        )
    return head, "" if len(body) == 1 and body in EPSILON_SPELLINGS else body, production.line


def _parse(text: str) -> _Element:
    """With expat itself, since ElementTree keeps no line numbers."""
    parser = expat.ParserCreate("utf-8")
    blank_lines = text[: len(text) - len(text.lstrip())].count("\n")  # XML allows none before its declaration
    path = [_Element("", 1, [], [])]

    def line() -> int:
        return parser.CurrentLineNumber + blank_lines

    def enter(tag: str, _attributes: object) -> None:
        if len(path) > MAX_DEPTH:
            raise InputError(f"The XML is over the limit of {MAX_DEPTH} levels.", line=line())
        path[-1].children.append(element := _Element(tag, line(), [], []))
        path.append(element)

    def refuse_doctype(*_: object) -> None:
        raise InputError("A JFLAP file has no DOCTYPE. Delete it.", line=line())  # so no entities either

    parser.StartElementHandler = enter
    parser.EndElementHandler = lambda _: path.pop()
    parser.CharacterDataHandler = lambda piece: path[-1].pieces.append(piece)
    parser.StartDoctypeDeclHandler = refuse_doctype
    try:
        parser.Parse(text.lstrip().encode(errors="surrogatepass"), True)
    except expat.ExpatError as error:
        message = f"The XML is damaged: {expat.ErrorString(error.code)}."
        raise InputError(message, line=error.lineno + blank_lines, column=error.offset + 1) from None
    return path[0].children[0]
