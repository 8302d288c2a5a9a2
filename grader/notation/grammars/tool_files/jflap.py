"""Reads a JFLAP grammar, in which each character is a symbol and the capitals are the nonterminals."""

from typing import NamedTuple
from xml.parsers import expat

from grader.engine.grammars.grammar import Grammar, Production
from grader.messages import Message, quoted
from grader.notation.errors import InputError, input_error
from grader.notation.grammars.names import Names
from grader.notation.text import EPSILON_SPELLINGS

MAX_DEPTH = 20


class _Element(NamedTuple):
    tag: str
    line: int
    pieces: list[str]
    children: list["_Element"]

    def text_of(self, tag: str) -> str:
        """The text of the children with this tag, without white space."""
        pieces = (piece for child in self.children if child.tag == tag for piece in child.pieces)
        return "".join("".join(pieces).split())


def read_jflap(text: str) -> Grammar:
    structure = _parse(text)
    if (kind := structure.text_of("type")) != "grammar":
        if kind:
            message = Message(
                "jflap.not-a-grammar",
                "This JFLAP file holds a {kind}. Save a grammar from JFLAP's grammar editor.",
                kind=quoted(kind),
            )
        else:
            message = Message(
                "jflap.other-xml",
                "This XML is no file of JFLAP 7. Save a grammar from JFLAP's grammar editor.",
            )
        raise InputError(message, line=structure.line)
    rules = [_rule(element) for element in structure.children if element.tag == "production"]
    if not rules:
        raise input_error("jflap.no-rules", "The grammar has no rules.", line=structure.line)
    names = Names()
    symbols = {head: names.nonterminal(head) for head in dict.fromkeys(head for head, _, _ in rules)}
    for _, body, line in rules:
        for char in body:
            if char not in symbols:
                if char.isupper():
                    raise input_error(
                        "jflap.variable-without-rules",
                        "{text} is a variable in JFLAP, but it has no rules.",
                        text=quoted(char),
                        line=line,
                    )
                symbols[char] = names.literal(char, "'")
    return Grammar(
        [Production(symbols[head], tuple(symbols[char] for char in body)) for head, body, _ in rules]
    )


def _rule(production: _Element) -> tuple[str, str, int]:
    if sorted(child.tag for child in production.children) not in (["left"], ["left", "right"]):
        raise input_error(
            "jflap.sides", "A production needs one <left> and one <right>.", line=production.line
        )
    head, body = production.text_of("left"), production.text_of("right")
    if len(head) != 1 or not head.isupper():
        raise input_error(
            "jflap.not-context-free",
            "In a context-free grammar, the left side is one capital letter, not {head}.",
            head=quoted(head),
            line=production.line,
        )
    return head, "" if len(body) == 1 and body in EPSILON_SPELLINGS else body, production.line


def _parse(text: str) -> _Element:
    """Parses with expat itself, since ElementTree keeps no line numbers."""
    parser = expat.ParserCreate("utf-8")
    blank_lines = text[: len(text) - len(text.lstrip())].count("\n")  # XML allows none before its declaration
    path = [_Element("", 1, [], [])]

    def line() -> int:
        return parser.CurrentLineNumber + blank_lines

    def enter(tag: str, _attributes: object) -> None:
        if len(path) > MAX_DEPTH:
            raise input_error(
                "jflap.too-deep", "The XML is over the limit of {limit} levels.", limit=MAX_DEPTH, line=line()
            )
        path[-1].children.append(element := _Element(tag, line(), [], []))
        path.append(element)

    def refuse_doctype(*_: object) -> None:
        raise input_error(
            "jflap.doctype", "A JFLAP file has no DOCTYPE. Delete it.", line=line()
        )  # so no entities either

    parser.StartElementHandler = enter
    parser.EndElementHandler = lambda _: path.pop()
    parser.CharacterDataHandler = lambda piece: path[-1].pieces.append(piece)
    parser.StartDoctypeDeclHandler = refuse_doctype
    try:
        parser.Parse(text.lstrip().encode(errors="surrogatepass"), True)
    except expat.ExpatError as error:
        message = Message(
            "jflap.damaged", "The XML is damaged: {problem}.", problem=expat.ErrorString(error.code)
        )
        raise InputError(message, line=error.lineno + blank_lines, column=error.offset + 1) from None
    return path[0].children[0]
