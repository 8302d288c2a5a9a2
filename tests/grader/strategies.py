"""Random grammars and conventions, and settings that make a property test repeatable."""

from random import Random

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from grader.engine.bottom_up.automaton import METHODS
from grader.engine.grammars.convention import PRESETS
from grader.engine.grammars.grammar import Grammar, PrecedenceLevel, Production

NONTERMINALS = ("S", "A", "B", "C")
TERMINALS = ("a", "b", "c", "d")

# Terminals that could be taken for the notation of a set, a rule, an item or a table.
AWKWARD_TERMINALS = (
    *",{}|/$#-.;:=()[]<>'\"\\%&*?∅·—⊥λ012",
    *("10", "s", "r", "g", "s1", "r1", "acc", "shift", "action", "ACTION", "goto", "state", "error", "err"),
    *("a", "b", "ab", "a b", "a, b", "else if", "->", "=>", "::=", "||", "//", "..", "eps", "EOF", "$end"),
    *("and", "vs", "no", "row", "column", "because", "S'", "Z", "a'", "'a'", "<a>", "goto a"),
)
AWKWARD_NONTERMINALS = (
    "A",
    "A'",
    "AA",
    "A1",
    "R",
    "R1",
    "S1",
    "G",
    "I",
    "list",
    "if part",
    "GOTO",
    "rule",
    "M",
)


def seeded(examples):
    return settings(
        max_examples=examples,
        derandomize=True,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )


def randoms():
    """A plain generator from one drawn seed, which is much quicker than drawing each choice."""
    return st.integers(0, 2**32).map(Random)


presets = st.sampled_from(list(PRESETS.values()))
methods = st.sampled_from(METHODS)


class ShownGrammar(Grammar):
    """Prints its rules when a test fails."""

    def __repr__(self):
        rules = [(rule.head, rule.body, *filter(None, [rule.prec])) for rule in self.rules]
        return f"Grammar({rules}, precedence={self.precedence})"


def random_productions(random, nonterminals, terminals, *, useful):
    heads = nonterminals[: random.randint(1, len(nonterminals))]

    def body(allowed):
        length = random.choice((0, 1, 1, 2, 2, 3, 3))
        return [
            random.choice(allowed if allowed and random.random() < 0.45 else terminals) for _ in range(length)
        ]

    bodies = {head: [body(heads) for _ in range(random.randint(1, 3))] for head in heads}
    if useful:
        # Each head has a body of later symbols only, and is used by an earlier head.
        for position, head in enumerate(heads):
            bodies[head][0] = body(heads[position + 1 :])
            if position:
                user = random.choice(bodies[random.choice(heads[:position])])
                user.insert(random.randint(0, len(user)), head)
    return [Production(head, tuple(symbols)) for head in heads for symbols in bodies[head]]


@st.composite
def grammars(draw, *, useful=False):
    """With `useful`, no symbol is useless. Cycles, empty rules and repeated rules occur either way."""
    return ShownGrammar(random_productions(draw(randoms()), NONTERMINALS, TERMINALS, useful=useful))


@st.composite
def grammars_with_precedence(draw):
    random = draw(randoms())
    productions = random_productions(random, NONTERMINALS[:2], TERMINALS, useful=True)
    productions += [Production("S", ("S", operator, "S")) for operator in random.sample(TERMINALS, 2)]
    ranked = random.sample(TERMINALS, 3)
    levels = [
        PrecedenceLevel(random.choice(("left", "right", "nonassoc", "precedence")), tuple(terminals))
        for terminals in (ranked[:2], ranked[2:])
    ]
    random.shuffle(levels)
    productions = [rule._replace(prec=random.choice([*ranked, *[None] * 9])) for rule in productions]
    return ShownGrammar(productions, precedence=levels)


@st.composite
def awkward_grammars(draw):
    random = draw(randoms())
    nonterminals = ["S", *random.sample(AWKWARD_NONTERMINALS, 2)]
    productions = random_productions(random, nonterminals, random.sample(AWKWARD_TERMINALS, 3), useful=True)
    if random.random() < 0.2:
        productions.insert(0, Production("S''", ("S",)))
    return ShownGrammar(productions)
