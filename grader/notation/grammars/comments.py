"""Removes a grammar's comments. Their marks can be terminals too, so the words after a mark decide."""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from grader.messages import quoted
from grader.notation.errors import InputError, input_error
from grader.notation.grammars.style import CUSTOMARY, is_word
from grader.notation.grammars.words import COMMENT, NAME
from grader.notation.text import ARROW

Lines = list[tuple[int, str]]

_SYMBOL = r"""\w[\w']*|'(?:[^'\\\s]|\\.)(?:[^'\\\n]|\\.){0,80}'|"(?:[^"\\\s]|\\.)(?:[^"\\\n]|\\.){0,80}\""""
_BLOCK_START = re.compile(rf"{_SYMBOL}|(?P<skipped>^[ \t]*(?:#|//).*)|(?P<mark>/\*|\(\*(?=\s))", re.MULTILINE)
_BLOCK_END = {"/*": "*/", "(*": "*)"}
_TRAILING_MARK = re.compile(rf"{_SYMBOL}|(?<=[\s;])(?P<mark>#+|//+|(?:--|%)(?=\s))")
_HEAD = re.compile(rf"(?<![\w'-])({NAME})>?\s*(?:{ARROW}|:)")
_BODY_START = re.compile(rf"\||{ARROW}")
_LOOK_BACK = 200
_NOTHING = re.compile(r"\s*(?:empty|nothing|eps|ε)", re.IGNORECASE)


class _Mark(NamedTuple):
    text: str
    start: int
    before: str
    after: str  # up to the next mark


def without_comments(lines: Lines, terminals: Collection[str] = ()) -> Lines:
    """Columns stay as they are. A mark that is among the `terminals`, or is declared as one, begins no comment."""
    declared = (word for _, line in lines if re.match(r"\s*%[a-z]", line) for word in _declared(line))
    terminals = {*terminals, *declared}
    heads = {
        head[1] for _, line in lines if not COMMENT.match(line) and (head := _HEAD.search(line[:_LOOK_BACK]))
    }
    lines = [entry for entry in _without_blocks(lines, heads, terminals) if not COMMENT.match(entry[1])]
    marks = [[mark for mark in _marks(line) if mark.text not in terminals] for _, line in lines]
    code = (line[: found[0].start] if found else line for (_, line), found in zip(lines, marks, strict=True))
    symbols = {*heads, *terminals, *CUSTOMARY, *(word for line in code for word in re.findall(r"\w+", line))}
    comments = [
        next((mark for mark in found if _begins_comment(mark, heads, symbols)), None) for found in marks
    ]
    in_use = {comment.text for comment in comments if comment}
    kept = []
    for (number, line), found, comment in zip(lines, marks, comments, strict=True):
        end = comment.start if comment else len(line)
        for mark in found:
            if mark.start < end and _is_doubtful(mark, heads, symbols, in_use):
                raise _doubtful(mark.text, number, mark.start + 1)
        if line[:end].strip():
            kept.append((number, line[:end]))
    return kept


def _declared(line: str) -> list[str]:
    """In `%left + // additive`, the mark is not declared."""
    words = line.split()[1:]
    has_prose = any(is_word(word) and word not in CUSTOMARY for word in words[-1:])
    return [word for word in words if not has_prose or word not in ("#", "//", "/*")]


def _without_blocks(lines: Lines, heads: Collection[str], terminals: Collection[str]) -> Lines:
    text = "\n".join(line for _, line in lines)
    pieces, copied, position = [], 0, 0
    openers = {mark for mark in _BLOCK_END if mark not in terminals}
    while openers and (found := _BLOCK_START.search(text, position)):
        mark, start, position = found["mark"], found.start(), found.end()
        if mark not in openers:
            continue
        if (end := text.find(_BLOCK_END[mark], position)) < 0:
            openers.remove(mark)
            continue
        inside = text[position:end]
        words = re.findall(r"\w+'*", inside)
        follows_code = text[max(start - _LOOK_BACK, 0) : start].rpartition("\n")[2].strip()
        has_prose = any(is_word(word) and word not in heads for word in words)
        if follows_code and not has_prose and any(word in heads for word in words):
            number = lines[text.count("\n", 0, start)][0]
            raise _doubtful(mark, number, start - text.rfind("\n", 0, start))
        position = end + 2
        pieces += [text[copied:start], re.sub(".", " ", text[start:position])]
        copied = position
    blanked = ("".join(pieces) + text[copied:]).split("\n")
    return [(number, line) for (number, _), line in zip(lines, blanked, strict=False) if line.strip()]


def _marks(line: str) -> Iterator[_Mark]:
    found = [match for match in _TRAILING_MARK.finditer(line) if match["mark"]]
    ends = [*(match.start() for match in found[1:]), len(line)]
    for match, end in zip(found, ends, strict=False):
        before = line[max(match.start() - _LOOK_BACK, 0) : match.start()]
        yield _Mark(match[0], match.start(), before, line[match.end() : end])


def _prose(mark: _Mark, symbols: Collection[str]) -> int:
    """How many words after the mark are no symbols of the grammar."""
    words = re.findall(r"\w+", mark.after.partition("|")[0])
    return sum(is_word(word) and word not in symbols for word in words)


def _operands(mark: _Mark) -> list[str]:
    return _BODY_START.split(mark.before)[-1].split()


def _could_be_operator(mark: _Mark, heads: Collection[str]) -> bool:
    """Whether the mark stands as in `term -> term // atom` or `line -> # include file`."""
    operands = _operands(mark)
    is_infix = len(operands) == 1 and operands[0] in heads and len(mark.after.split()) == 1
    return not _is_set_apart(mark) and (is_infix or not operands)


def _is_set_apart(mark: _Mark) -> bool:
    return mark.before.endswith(("  ", "\t")) and not mark.after.startswith(("  ", "\t"))


def _begins_comment(mark: _Mark, heads: Collection[str], symbols: Collection[str]) -> bool:
    if _NOTHING.match(mark.after) and not _operands(mark):
        return True
    if _is_set_apart(mark) and re.fullmatch(r" ?\(?r?\d+\)?\s*", mark.after):
        return True
    if mark.text in ("--", "%") and not _is_set_apart(mark):
        return _prose(mark, symbols) > 1 and "|" not in mark.after and not _could_be_operator(mark, heads)
    return _prose(mark, symbols) > ("|" in mark.after) and not _could_be_operator(mark, heads)


def _is_doubtful(
    mark: _Mark, heads: Collection[str], symbols: Collection[str], in_use: Collection[str]
) -> bool:
    if not mark.after.partition("|")[0].strip():
        return False
    strangers = [word for word in re.findall(r"\w+", mark.after.partition("|")[0]) if word not in symbols]
    is_unlikely = len(strangers) > {"//": 0, "#": 1}.get(mark.text, len(strangers))
    is_prose = (is_unlikely or _prose(mark, symbols) > 0) and not _could_be_operator(mark, heads)
    return is_prose or mark.text in in_use or (_is_set_apart(mark) and bool(_operands(mark)))


def _doubtful(mark: str, line: int, column: int) -> InputError:
    return input_error(
        "grammar.comment-or-terminal",
        "{mark} could begin a comment or be a terminal. "
        "Put a comment on a line of its own, or quote the terminal.",
        mark=quoted(mark),
        line=line,
        column=column,
    )
