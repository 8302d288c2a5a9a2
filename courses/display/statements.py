"""Statements as sanitised Markdown. Where a mark could be notation, as in a*b*c or a leading #, it is notation."""

import re
from collections.abc import Callable
from functools import lru_cache

import nh3
from django.utils.safestring import SafeString, mark_safe
from markdown_it import MarkdownIt, rules_block
from markdown_it.parser_block import RuleFuncBlockType
from markdown_it.rules_block import StateBlock
from markdown_it.rules_core import StateCore
from markdown_it.rules_inline import StateInline

_TAGS = "p br em strong code pre a ul ol li blockquote h2 h3 h4 h5 h6 table thead tbody tr th td"
_CLEANER = nh3.Cleaner(
    tags=set(_TAGS.split()),
    attributes={"a": {"href", "title"}, "li": {"value"}},
    set_tag_attribute_values={
        "table": {"class": "sheet plain"},
        "pre": {"class": "leftover", "tabindex": "0"},
    },
    url_schemes={"http", "https", "mailto"},
)

# Emphasis stands between words. With one mark it holds only words, and a letter before a star is a repetition.
_BEFORE, _AFTER = r"(?<![^\s(“\"])", r"(?=[.,;:!?)”\"]*(?:\s|$))"
_WORDS = r"[^\W_]+|[^\W_](?:[^\W_]|[ ,'’-]){0,200}[^\W\d_]{2}|[^\W\d_][A-Za-z -]{1,200}\([0-9k]\)"
_EMPHASES = (
    (
        ("strong",),
        re.compile(rf"{_BEFORE}\*\*(?P<text>(?=[\w`])(?:[^*\n]|\*(?!\*)){{1,300}})(?<!\s)\*\*{_AFTER}"),
    ),
    (("em",), re.compile(rf"{_BEFORE}([*_])(?P<text>{_WORDS})\1{_AFTER}")),
    (("em", "strong"), re.compile(rf"{_BEFORE}\*\*\*(?P<text>{_WORDS})\*\*\*{_AFTER}")),
)
_PROSE = r"(?=.*(?:[^\W\d_]{3}|`))"  # unlike "- E" or "> id"


@lru_cache(maxsize=256)
def render_statement(text: str) -> SafeString:
    return mark_safe(_CLEANER.clean(_MARKDOWN.render(text)))


def _emphasis(state: StateInline, silent: bool) -> bool:
    if silent or state.src[state.pos] not in "*_":
        return False
    for tags, pattern in _EMPHASES:
        if found := pattern.match(state.src, state.pos, state.posMax):
            end = state.posMax
            for tag in tags:
                state.push(f"{tag}_open", tag, 1)
            state.pos, state.posMax = found.span("text")
            state.md.inline.tokenize(state)
            for tag in reversed(tags):
                state.push(f"{tag}_close", tag, -1)
            state.pos, state.posMax = found.end(), end
            return True
    return False


def _only_at(opening: str, rule: RuleFuncBlockType) -> RuleFuncBlockType:
    pattern = re.compile(opening)

    def guarded(state: StateBlock, line: int, end: int, silent: bool) -> bool:
        text = state.src[state.bMarks[line] + state.tShift[line] : state.eMarks[line]]
        return bool(pattern.match(text)) and rule(state, line, end, silent)

    return guarded


def _keep_numbers(state: StateCore) -> None:
    """Rules that are listed as 0, 2 and 5 are not renumbered."""
    for token in state.tokens:
        if token.type == "list_item_open" and token.info:
            token.attrSet("value", token.info)


class _Markdown(MarkdownIt):
    def validateLink(self, url: str) -> bool:
        """Anything else, such as a[i](x), is notation."""
        return url.lower().startswith(("http://", "https://", "mailto:"))


def _markdown() -> MarkdownIt:
    markdown = _Markdown("zero", {"breaks": True})
    blocks: dict[str, tuple[str, Callable[..., bool]]] = {
        "heading": (r"##+ .*[^#\s]\s*$", rules_block.heading),
        "list": (rf"- {_PROSE}|[0-9]+\. +\S", rules_block.list_block),
        "blockquote": (rf"> {_PROSE}", rules_block.blockquote),
        "fence": ("```", rules_block.fence),
    }
    for name, (opening, rule) in blocks.items():
        interrupts = ["paragraph", "blockquote", *["list"] * (name in ("fence", "blockquote"))]
        markdown.block.ruler.at(name, _only_at(opening, rule), {"alt": interrupts})
    markdown.inline.ruler.at("emphasis", _emphasis)
    markdown.core.ruler.push("keep_numbers", _keep_numbers)
    return markdown.enable([*blocks, "table", "newline", "backticks", "emphasis", "link", "autolink"])


_MARKDOWN = _markdown()
