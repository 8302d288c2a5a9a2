"""How often the comparison of languages misses a real difference: python -m benchmarks.missed_differences

Each grammar is mutated in one place. A mutant that passes as equal is searched again, with a longer listing and
with sentences from a plain random walk. What that search finds was missed; what it cannot find is taken as equal.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import islice
from random import Random

from grader.engine.derivations.chart import parse
from grader.engine.grammars.grammar import Grammar, Production
from grader.engine.grammars.pruning import productions_of, useful_part
from grader.engine.grammars.sentences import sentences_by_length
from grader.engine.grammars.trees import Form
from grader.engine.languages.comparison import compare
from grader.engine.languages.language import Language
from grader.notation.grammars.grammars import read_grammar

MUTANTS = 150
WALKS = 300
LISTING_EFFORT = 600_000

GRAMMARS = {
    "expressions": "E -> T A \n A -> + T A | ε \n T -> F B \n B -> * F B | ε \n F -> ( E ) | id",
    "dangling else": "S -> i E t S R | a \n R -> e S | ε \n E -> b",
    "equal counts": "S -> a B | b A | ε \n A -> a S | b A A \n B -> b S | a B B",
    "small language": """
        unit -> program id ; decls block .
        decls -> var ids : type ; decls | proc id ( params ) block ; decls | ε
        params -> ids : type | ids : type ; params
        ids -> id | id , ids
        type -> int | bool | array [ num .. num ] of type
        block -> begin stmts end
        stmts -> stmt | stmt ; stmts
        stmt -> place := exp | if exp then stmt else stmt | while exp do stmt | block | call id ( args )
        args -> exp | exp , args
        place -> id | place [ exp ]
        exp -> sum | sum < sum | sum = sum
        sum -> term | sum + term | sum - term
        term -> factor | term * factor
        factor -> place | num | ( exp ) | not factor
    """,
}


def mutant(grammar: Grammar, random: Random) -> Grammar:
    """Half of them change a copy of a nonterminal that one place uses, so the change shows only there."""
    rules = productions_of(grammar)
    changeable = range(len(rules))
    if random.random() < 0.5:
        uses = [
            (n, at) for n, rule in enumerate(rules) for at, s in enumerate(rule.body) if s in grammar.rules_of
        ]
        number, place = random.choice(uses)
        head, body, _ = rules[number]
        rules[number] = Production(head, (*body[:place], "copy", *body[place + 1 :]))
        rules += [Production("copy", rule.body) for rule in grammar.rules_of[body[place]]]
        changeable = range(len(changeable), len(rules))
    head, body, _ = rules[number := random.choice(changeable)]
    place = random.randint(0, len(body))
    before, rest = body[:place], body[place:]
    symbol = random.choice(random.choice((grammar.nonterminals, grammar.terminals)))
    changed = random.choice(
        (
            before + rest[1:],
            (*before, symbol, *rest),
            (*before, symbol, *rest[1:]),
            before + rest[:2][::-1] + rest[2:],
        )
    )
    rules[number : number + (random.random() < 0.75)] = [Production(head, changed)]
    return Grammar(rules, grammar.start)


def walks(grammar: Grammar, random: Random) -> Iterator[Form]:
    if not (useful := useful_part(grammar)):
        return
    for _ in range(WALKS * 10):
        done, pending = [], [grammar.start]
        for _ in range(250):
            if (symbol := pending.pop()) in grammar.rules_of:
                pending += reversed(random.choice(useful.rules_of[symbol]).body)
            else:
                done.append(symbol)
            if not pending:
                yield tuple(done)
                break


def differ_on_a_second_look(one: Grammar, other: Grammar, random: Random) -> bool:
    longest = 60 if len(one.terminals) > 2 else 24  # the two-letter grammar is ambiguous, so slow to parse
    listings = (islice(sentences_by_length(grammar, LISTING_EFFORT), 40) for grammar in (one, other))
    return any(left != right for left, right in zip(*listings, strict=False)) or any(
        not parse(judge, sentence).trees
        for source, judge in ((one, other), (other, one))
        for sentence in islice(dict.fromkeys(s for s in walks(source, random) if len(s) <= longest), WALKS)
    )


def main() -> None:
    for name, text in GRAMMARS.items():
        grammar, random, tally = read_grammar(text), Random(1), Counter[str]()
        for _ in range(MUTANTS):
            changed = mutant(grammar, random)
            if set(productions_of(changed)) == set(productions_of(grammar)):
                continue
            comparison = compare(Language(grammar), Language(changed))
            if difference := comparison.difference:
                tally["shortest" if difference.is_shortest else "sampled"] += 1
            else:
                tally["missed" if differ_on_a_second_look(grammar, changed, random) else "equal"] += 1
        length = compare(Language(grammar), Language(grammar)).length
        print(
            f"{name}: {len(grammar.terminals)} terminals, listed to {length},",
            dict(sorted(tally.items())),
            flush=True,
        )


if __name__ == "__main__":
    main()
