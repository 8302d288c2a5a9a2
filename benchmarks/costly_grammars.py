"""Small grammars over `a` and `b` that take much work to check."""

from random import Random


def a_from_the_end(distance: int) -> str:
    """The strings with an `a` this many symbols before the end. Its LR automata double with each."""
    chain = (f"N{n} -> a N{n + 1} | b N{n + 1}" for n in range(1, distance))
    return "\n".join(["S -> a S | b S | a N1", *chain, f"N{distance} -> a | b"])


def tangled(rules: int, nonterminals: int, seed: int = 0) -> str:
    """Random rules, which make it highly ambiguous."""
    random, heads = Random(seed), ["S", *(f"N{n}" for n in range(1, nonterminals))]
    bodies = (" ".join(random.choices([*heads, "a", "b"], k=3)) for _ in range(rules - nonterminals))
    others = (f"{heads[n % nonterminals]} -> {body}" for n, body in enumerate(bodies))
    return "\n".join([*(f"{head} -> a" for head in heads), *others])
