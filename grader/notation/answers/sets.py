"""Reads sets of symbols, also where a comma or a brace is itself a terminal."""

import re
from collections.abc import Collection
from itertools import groupby

from grader.engine.grammars.grammar import Symbol
from grader.messages import quoted
from grader.notation.alphabet import Alphabet, AnswerToken
from grader.notation.errors import Place, input_error, reading
from grader.notation.lines import numbered_lines
from grader.notation.tables.labelled import Reply, read_labelled
from grader.notation.text import EPSILON, normalise

MAX_SET_LENGTH = 20_000
_LINE = re.compile(
    r"\s*(?:(?P<function>\w+)\s*[(\[](?P<argument>[^=]*)[)\]]|(?P<bare>[^=:]+?))\s*(?::=|[=:])"
)
_EPSILON_LOOKALIKE = re.compile(r"(?<![^\s{,;])[∈∊єЄ](?![^\s},;])")
_EMPTY_SET = re.compile(r"(?:\{\s*)?([∅Øø])(?:\s*\})?")


def read_set_lines(
    text: str, function: str, k: int, nonterminals: Collection[Symbol], alphabet: Alphabet
) -> dict[Symbol, Reply]:
    """Lines such as FIRST(S) = { a, ε }, each with the text of its set. Blank ones are left out."""
    replies: dict[Symbol, Reply] = {}
    for number, line in numbered_lines(text):
        with reading(line=number):
            if not (starts := _chained_starts(line, nonterminals, alphabet)):
                raise input_error(
                    "sets.unreadable-line",
                    "Write a line for each nonterminal, such as: {function}(S) = {{ a, b }}",
                    function=function,
                )
            for start in starts:
                if start["function"] and not re.fullmatch(_function_name(function, k), start["function"]):
                    asked = function if k == 1 else f"{function}_{k}"
                    raise input_error(
                        "sets.other-function",
                        "This part asks for {asked}, not {text}.",
                        asked=asked,
                        text=quoted(start["function"]),
                    )
                nonterminal = alphabet.lookup(_subject(start))
                if nonterminal is None or nonterminal not in nonterminals:
                    raise input_error(
                        "symbol.not-a-nonterminal",
                        "{text} is not a nonterminal of this grammar.",
                        text=quoted(_subject(start)),
                    )
                if nonterminal in replies:
                    with reading(place=Place(nonterminal)):
                        raise input_error("sets.twice", "This set is given twice. Keep one.")
                replies[nonterminal] = Reply(line[starts[-1].end() :].strip(), number)
    return {name: reply for name, reply in replies.items() if reply.text}


def _chained_starts(line: str, nonterminals: Collection[Symbol], alphabet: Alphabet) -> list[re.Match[str]]:
    """Several sets may share a line, as in FIRST(E) = FIRST(T) = { a }."""
    starts: list[re.Match[str]] = []
    position = 0
    while len(starts) <= len(nonterminals) and (start := _LINE.match(line, position, position + 200)):
        if starts and alphabet.lookup(_subject(start)) not in nonterminals:
            break
        starts.append(start)
        position = start.end()
    return starts


def _subject(start: re.Match[str]) -> str:
    return start["argument"] or start["bare"] or ""


def read_string_lines(text: str, function: str, k: int, strings: Collection[str]) -> dict[str, Reply]:
    """Lines such as FIRST(A b) = { a, b }, each with the text of its set."""
    plain = re.sub(rf"(?m)^[ \t]*{_function_name(function, k)}(?=[ \t]*\()", function, normalise(text))
    return read_labelled(plain, {string: f"{function}({string})" for string in strings})


def read_set(text: str, alphabet: Alphabet) -> list[Symbol]:
    tokens = set_tokens(text, alphabet)
    members = [token.symbol for token in tokens if token.symbol is not None and token.text != ","]
    if "," in alphabet.terminals and "," not in members and _has_comma_member(tokens):
        members.append(",")
    return list(dict.fromkeys(members))


def set_tokens(text: str, alphabet: Alphabet, punctuation: str = "") -> list[AnswerToken]:
    """What stands between a set's braces, if it has any."""
    if len(text) > MAX_SET_LENGTH:
        raise input_error(
            "set.too-long", "The set is over the limit of {limit:,} characters.", limit=MAX_SET_LENGTH
        )
    if (empty := _EMPTY_SET.fullmatch(text)) and alphabet.lookup(empty[1]) is None:
        return []
    text = _EPSILON_LOOKALIKE.sub(lambda mark: mark[0] if alphabet.lookup(mark[0]) else EPSILON, text)
    return _inside_braces(alphabet.split(text, punctuation="{},;" + punctuation))


def _function_name(function: str, k: int) -> str:
    return rf"(?i:{function}_?[{k}k]?)"


def _inside_braces(tokens: list[AnswerToken]) -> list[AnswerToken]:
    if len(tokens) < 2 or tokens[0].text != "{" or tokens[-1].text != "}":
        return tokens
    # In "{, a, }" the braces are listed, not enclosing.
    first, second = tokens[:2]
    is_listed = first.symbol is not None and second.text == "," and second.symbol is None
    return tokens if is_listed else tokens[1:-1]


def _has_comma_member(tokens: list[AnswerToken]) -> bool:
    """Whether some bare comma is more than a separator."""
    runs = [(is_comma, list(run)) for is_comma, run in groupby(tokens, key=lambda token: token.text == ",")]
    commas = [run for is_comma, run in runs if is_comma]
    if not commas:
        return False
    if tokens[0].text == "," or any(len(run) > 1 for run in commas):
        return True
    last = commas[-1][0]
    position = tokens.index(last)
    stands_apart = tokens[position - 1].end < last.start
    if any(len(run) > 1 for is_comma, run in runs if not is_comma) and stands_apart:
        return True  # the other members are separated by spaces
    is_trailing = last is tokens[-1]
    if len(commas) == 1 and stands_apart and is_trailing:
        return True
    if is_trailing or (len(commas) == 1 and stands_apart):
        raise input_error(
            "set.doubtful-comma",
            "The comma is a terminal here, so this one could be a member or a separator. "
            "Write ',' in quotes for the terminal, and separate members as in: a, b",
        )
    return False
