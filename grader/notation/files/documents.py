"""YAML and JSON files as plain data in which every scalar is text, so that `no` stays `no`."""

import json
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeAlias

import yaml

from grader.messages import Message, quoted, sentences
from grader.notation.errors import InputError, KeyPath, input_error
from grader.notation.text import MAX_BYTES, SPACES

Data: TypeAlias = "str | list[Data] | dict[str, Data]"

MAX_VALUES = 10_000  # counted after aliases are expanded
MAX_DEPTH = 20

_PLAIN_SPACES = str.maketrans(dict.fromkeys(SPACES, " ") | dict.fromkeys("\ufeff\u200b", ""))
_CODE_FENCE = re.compile(r"^```\w*(?![^\r\n])", re.MULTILINE)  # copied with the text, from Markdown
_LONE_HASH = re.compile(r"[ \t]+#[ \t]*(?![^\r\n])")
# A comment without a word, as in FOLLOW(S) = { a, # }, is more likely the rest of the value.
_WORDLESS_COMMENT = re.compile(r"[ \t]+#(?:(?![^\W\d]{2}|\d)[^\r\n])*+(?![^\r\n])")


class Document:
    def __init__(self, text: str) -> None:
        self._nodes: dict[KeyPath, yaml.Node] = {}
        self._text = _CODE_FENCE.sub("", text.translate(_PLAIN_SPACES))
        self._characters = 0
        root = _compose(self._text)
        self.data: Data = {} if root is None else self._plain(root, ())

    @contextmanager
    def locating(self) -> Iterator[None]:
        """Turns the path of an error, and its line within that value, into a line of the file."""
        try:
            yield
        except InputError as error:
            nodes = {_caseless(path): node for path, node in self._nodes.items()}
            known = [_caseless(error.path[:length]) for length in range(len(error.path) + 1)]
            node = next((nodes[path] for path in reversed(known) if path in nodes), None)
            if node is not None:
                is_block = isinstance(node, yaml.ScalarNode) and node.style == "|"
                error.line = node.start_mark.line + 1 + ((error.line or 0) if is_block else 0)
                error.column = None
            raise

    def _plain(self, node: yaml.Node, path: KeyPath) -> Data:
        self._nodes[path] = node
        if len(self._nodes) > MAX_VALUES or len(path) > MAX_DEPTH:
            raise _too_big(node.start_mark.line + 1)
        if isinstance(node, yaml.ScalarNode):
            return self._scalar(node)
        if isinstance(node, yaml.SequenceNode):
            return [self._plain(item, (*path, position)) for position, item in enumerate(node.value)]
        mapping: dict[str, Data] = {}
        for key, value in node.value:
            line = key.start_mark.line + 1
            if not isinstance(key, yaml.ScalarNode):
                raise input_error("key.not-plain", "A key must be plain text.", line=line)
            self._characters += len(key.value)
            if (name := _joined_surrogates(key.value)) in mapping:
                raise input_error(
                    "key.twice", "{name} is given twice. Keep one.", name=quoted(name), line=line
                )
            mapping[name] = self._plain(value, (*path, name))
        return mapping

    def _scalar(self, node: yaml.ScalarNode) -> str:
        line = node.end_mark.line + 1
        self._characters += len(node.value)
        if self._characters > MAX_BYTES:
            raise input_error(
                "yaml.aliases-too-long",
                "With its aliases, the file is over the limit of {limit:,} characters.",
                limit=MAX_BYTES,
                line=line,
            )
        if node.style is not None:
            return _joined_surrogates(node.value)
        if not node.value:
            return "#" if _LONE_HASH.match(self._text, node.end_mark.index) else ""
        if _WORDLESS_COMMENT.match(self._text, node.end_mark.index):
            raise input_error(
                "yaml.hash-after-space",
                "In YAML, “#” after a space begins a comment. "
                "If it is a symbol, put the whole value in quotes. Otherwise delete it.",
                line=line,
            )
        return "" if node.value in ("null", "~") else str(node.value)


def write_yaml(data: Mapping[str, object] | list[object]) -> str:
    return yaml.dump(data, Dumper=_Dumper, allow_unicode=True, sort_keys=False, width=10**6)


def _caseless(path: KeyPath) -> KeyPath:
    return tuple(key.casefold() if isinstance(key, str) else key for key in path)


def _compose(text: str) -> yaml.Node | None:
    try:
        root: yaml.Node | None = yaml.compose(_without_json_tabs(text), Loader=_Loader)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        raise InputError(
            sentences(
                Message("yaml.invalid", "This is not valid YAML: {problem}.", problem=str(error.problem)),
                _advice(text, error),
            ),
            line=mark.line + 1 if mark else None,
            column=mark.column + 1 if mark else None,
        ) from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        raise input_error(
            "yaml.invisible-character", "There is an invisible character here. Delete it.", line=line
        ) from None
    except (ValueError, OverflowError):
        raise input_error(
            "yaml.out-of-range",
            "This is not valid YAML: an escape or a version number is out of range.",
            line=1,
        ) from None
    except RecursionError:
        raise _too_big(1) from None
    return root


def _advice(text: str, error: yaml.MarkedYAMLError) -> Message:
    if "'\\t'" in (error.problem or ""):
        return Message("yaml.tabs", "Indent with spaces, not tabs.")
    if "flow" in (error.context or "") and re.search(r"[ \[{]# ?[,\]}]", text):
        return Message("yaml.hash-in-list", "“#” begins a comment. If it is a symbol, put it in quotes.")
    return Message("yaml.use-a-block", "Text with colons or several lines goes after “key: |”, indented.")


def _without_json_tabs(text: str) -> str:
    """JSON is YAML, but for its tabs, which stand only between values."""
    if "\t" not in text:
        return text
    try:
        json.loads(text)
    except ValueError:
        return text
    return text.replace("\t", " ")


def _joined_surrogates(text: str) -> str:
    """JSON escapes a character such as 𝜀 as two halves."""
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _too_big(line: int) -> InputError:
    return input_error(
        "yaml.too-large",
        "The file is over the limit of {values:,} values or {levels} levels.",
        values=MAX_VALUES,
        levels=MAX_DEPTH,
        line=line,
    )


class _Loader(yaml.BaseLoader):
    """Stops at the limit, rather than after parsing all of a huge file."""

    _nodes = 0

    def compose_node(self, parent: yaml.Node | None, index: Any) -> yaml.Node | None:
        self._nodes += 1
        if self._nodes > 2 * MAX_VALUES:  # keys are nodes too
            raise _too_big(self.line + 1)
        return super().compose_node(parent, index)


class _Dumper(yaml.SafeDumper):
    def represent_text(self, text: str) -> yaml.ScalarNode:
        return self.represent_scalar("tag:yaml.org,2002:str", text, style="|" if "\n" in text else None)


_Dumper.add_representer(str, _Dumper.represent_text)
