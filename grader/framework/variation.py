"""What a part asks of the other grammar that each student may get."""

from collections.abc import Hashable, Sequence
from random import Random
from typing import Any, Literal, NamedTuple

from grader.engine.analysis import Analysis
from grader.messages import Template

Trait = Literal["needs-rewriting", "ambiguity"]


class Variation(NamedTuple):
    """Classes are named as in an exercise file: ll1, lalr1, strong-ll2."""

    refusal: Template | None = None  # why no other grammar will do; its parameter is `part`
    asked_classes: Sequence[str] = ()  # the answer says whether the grammar is in them, so variants differ
    kept_classes: Sequence[str] = ()  # a variant is in each just if the model is
    kept_unless_asked: Sequence[str] = ()  # a table may gain or lose conflicts where a part asks about them
    kept_traits: Sequence[Trait] = ()  # a statement may mention these, since every variant has them


class Drawing(NamedTuple):
    """One variant in the making."""

    analysis: Analysis
    random: Random
    shared: dict[Hashable, Any]  # what its parts have drawn, so that one can build on another
