"""A bounded search for a sentence with two parse trees. Ambiguity in general is undecidable."""

from itertools import islice
from typing import NamedTuple

from grader.engine.derivations.chart import parse
from grader.engine.grammars.grammar import Grammar
from grader.engine.grammars.pruning import productions_of
from grader.engine.grammars.sentences import sentences_by_length
from grader.engine.grammars.trees import Form, Tree

MAX_LENGTH = 30
LISTING_EFFORT = 200_000
PARSING_EFFORT = 200_000  # symbols times rules


class Search(NamedTuple):
    trees: list[Tree]  # two of a shortest ambiguous sentence, or none
    checked: int  # every sentence up to this length has one tree


def two_trees(grammar: Grammar, sentence: Form) -> list[Tree]:
    """Or as many as there are. The copies of a repeated rule make the same tree."""
    return parse(Grammar(productions_of(grammar), grammar.start), sentence, most=2).trees


def find_ambiguity(grammar: Grammar) -> Search:
    effort, checked = PARSING_EFFORT, -1
    for sentences in islice(sentences_by_length(grammar, LISTING_EFFORT), MAX_LENGTH + 1):
        for sentence in sorted(sentences):
            effort -= (len(sentence) + 1) * len(grammar.rules)
            if effort < 0:
                return Search([], checked)
            if len(trees := two_trees(grammar, sentence)) > 1:
                return Search(trees, checked)
        checked += 1
    return Search([], checked)
