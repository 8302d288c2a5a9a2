"""Gives another tool's symbols names that our own notation can store, and keeps different symbols apart."""

import re
from collections import Counter
from collections.abc import Iterable

from grader.engine.grammars.grammar import Symbol
from grader.notation.grammars.words import ANGLED, NAME
from grader.notation.text import EPSILON, EPSILON_SPELLINGS, normalise

RESERVED = (EPSILON, "→", "•")  # how we write the empty string, rules and items


class Names:
    """A symbol that asks first gets the plainest name."""

    def __init__(self, taken: Iterable[Symbol] = ()) -> None:
        self._taken = {*RESERVED, *taken}
        self._numbers = Counter[str]()

    def nonterminal(self, name: str) -> Symbol:
        name = " ".join(_visible(name).split())
        if not (re.fullmatch(NAME, name) or re.fullmatch(ANGLED, f"<{name}>")):
            name = re.sub(r"\W", "_", name) or "_"
        return self._claim(name)

    def token(self, name: str) -> Symbol:
        return self._claim(_visible(name))

    def literal(self, characters: str, quote: str) -> Symbol:
        """A literal keeps its quotes only if it would be invisible, or taken for something else, without them."""
        name = _visible(characters)
        if not name or name != name.strip() or name in self._taken or name in EPSILON_SPELLINGS[:3]:
            name = f"{quote}{name}{quote}"
        return self._claim(name)

    def numbered(self, stem: str) -> Symbol:
        """A new name: stem_1, stem_2, and so on. Primes stay at the end."""
        bare = stem.rstrip("'")
        while True:
            self._numbers[stem] += 1
            name = f"{bare}_{self._numbers[stem]}{stem[len(bare) :]}"
            if name not in self._taken:
                return self._claim(name)

    def _claim(self, name: str) -> Symbol:
        if name in self._taken:
            return self.numbered(name)
        self._taken.add(name)
        return name


def _visible(text: str) -> str:
    """The text with a line break as \\n, and so on."""
    escaped = (char if char.isprintable() else char.encode("unicode_escape").decode() for char in text)
    return normalise(normalise("".join(escaped)))  # a plain form can combine with the accent after it
