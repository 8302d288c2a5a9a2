"""Finds the words of a text that seem to be about one particular grammar. It knows notation, and English."""

import re
from collections.abc import Iterator

from grader.exercise import Exercise
from grader.generation.parts import classes_asked

_MAX_CLAIM = 60  # characters
_MAX_TEXT = 20_000

_COUNT = r"(?:\d+|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve)"
_LANGUAGE = (
    r"(?:sum|product|expression|equalit(?:y|ie)|palindrome|bracket|brace|block|statement|assignment|declaration"
    r"|pointer|operator|operand|identifier|variable|digit|comma|semicolon|colon|sign|label|field|calculator"
    r"|addition|subtraction|multiplication|division|formula|tuple|array|keyword|loop|conditional)s?",
    r"(?:parenthes|nest|balanc|arithmetic|boolean|binary|polish|postfix|infix|dangl|optional|associat)\w*",
    r"(?:a|of|nested|the) lists?(?! below)|lists|lean\w*|if[- ]then(?:[- ]else)?|followed by|as many|a run of",
    r"(?:same|equal|even|odd|some|any) (?:number|length)(?= of|\W*$|[.,])",
    r"(?<!\ba )(?:language|grammar) (?:of|for|describes|generates|defines|derives|models|contains|has|consists)",
    r"(?:strings|words|sentences) (?:over|that|which|with|of the form)|stands? for",
    rf"{_COUNT} (?:\w+ )?(?:rules|productions|states|nonterminals|terminals|conflicts|strings|contexts)",
    r"(?:with|without|whose|the) else|\S*[ⁿᵐᵏ]\w*|(?:more|fewer) \S+ than",
    r"(?:rule|production|state) \d+|(?:empty|ε|epsilon)[- ](?:rule|production|body)s?",
)
# Each holds for every variant where the exercise has a part that keeps this trait.
_PROPERTIES = {
    r"left[- ]recurs\w+|common prefix\w*": "needs-rewriting",
    r"(?:un)?ambiguous": "ambiguity",
    r"right[- ]recurs\w+|precedence": None,
}
_VERDICT = (
    r"(?:is|are|isn't|not|but|yet)(?: not| an?)? (?:strong )?(?:LL|LR|SLR|LALR) ?\(\d\)"
    r"(?! (?:table|pars|auto|item))"
)
_QUESTION = re.compile(r"\bwhether\b[^.;:]*|\b(?:decide|check|say|determine|see) if\b[^.;:]*", re.IGNORECASE)
_RULE = re.compile(r"\S+[ \t]*(?:->|→|::=)[ \t]*\S.*")
_LINK = re.compile(r"\]\([^)\s]*\)|https?://\S+")

# These are symbols only where they are set off as notation, or stand beside another symbol.
_PROSE = {
    "a", "i", "if", "then", "else", "do", "while", "for", "in", "of", "to", "and", "or", "not", "is", "begin",
    "end", "with", "case", "set", "list", "call", "item", "table", "state", "rule", "number", "string", "part",
    "word",
}  # fmt: skip
_AFTER_A_SYMBOL = {"and", "or", "then", "than", "as", "is", "are", "stands", "for"}


def claims_in(text: str, model: Exercise) -> list[str]:
    """The words about one grammar, in the text's order and each once. Finding none proves nothing."""
    text = _blanked(_LINK, text[:_MAX_TEXT])
    spans = [found.span() for found in _RULE.finditer(text)]
    spans += [*_symbols(text, model), *_descriptions(_blanked(_QUESTION, text), model)]
    joined: list[list[int]] = []
    for start, end in sorted(spans):
        if joined and not text[joined[-1][1] : start].strip(" "):
            joined[-1][1] = max(joined[-1][1], end)
        else:
            joined.append([start, end])
    return list(dict.fromkeys(text[start:end][:_MAX_CLAIM].strip() for start, end in joined))


def _blanked(pattern: re.Pattern[str], text: str) -> str:
    return pattern.sub(lambda found: "\n" * len(found[0]), text)


def _descriptions(text: str, model: Exercise) -> Iterator[tuple[int, int]]:
    kept = {trait for part in model.parts for trait in part.kind.variation.kept_traits}
    patterns = [*_LANGUAGE, *(pattern for pattern, trait in _PROPERTIES.items() if trait not in kept)]
    patterns += [_VERDICT] * bool(classes_asked(model.parts))  # only then do the classes differ
    for found in re.finditer(rf"\b(?:{'|'.join(patterns)})(?!\w)", text, re.IGNORECASE):
        yield found.span()


def _symbols(text: str, model: Exercise) -> Iterator[tuple[int, int]]:
    grammar = model.grammar
    symbols = {*grammar.terminals, *grammar.nonterminals} if grammar else set()
    letters = {symbol for symbol in symbols if len(symbol) == 1}

    def is_notation(word: str) -> bool:
        """A symbol, or several letters run together, as in (x,(x)), a^n or aabb."""
        run = re.sub(r"\^\{?\w+\}?|[ⁿᵐᵏ]|(?<=.)[*+]$", "", word)
        is_run = set(run) <= letters and (run != word or not run.isalpha() or len(set(run)) < len(run) > 3)
        return word in symbols or (bool(run) and is_run)

    words = list(re.finditer(r"\S+", text))
    bare = [_bare(word[0], symbols) for word in words]
    is_symbol = [is_notation(word) for word in bare]
    for at, (found, word) in enumerate(zip(words, bare, strict=True)):
        if is_symbol[at] and word.casefold() in _PROSE:
            marks, following = found[0].replace(word, "", 1), "".join(bare[at + 1 : at + 2])
            beside = (other for other in (at - 1, at + 1) if 0 <= other < len(words) and is_symbol[other])
            is_set_off = bool(re.search("[`\"“”'’]", marks)) or any(len(bare[other]) == 1 for other in beside)
            is_no_article = len(word) == 1 and (
                bool(marks.strip("(*")) or following in {"", *_AFTER_A_SYMBOL}
            )
            if not is_set_off and not is_no_article:
                continue
        if is_symbol[at]:
            start = found.start() + found[0].index(word)
            yield start, start + len(word)


def _bare(word: str, symbols: set[str]) -> str:
    """The word without the quotes, punctuation and plural of the sentence around it."""
    if word in symbols:
        return word
    word = re.sub(r"^[`\"“‘]+|[`\"”]*(?:['’]s)?[`\"”]*[.,;:!?]*$", "", word) or word.strip('`"“”')
    inner = word.strip("()*_$")
    return inner if inner in symbols and word.count("(") + word.count(")") < 2 else word
