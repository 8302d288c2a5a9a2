"""LR tables beside Lark, PLY and Bison: python -m benchmarks.tables GRAMMAR

In process, each builder starts from the rules as read, and ends with every cell of ACTION and GOTO written out.
Nothing is kept between repeats. Bison is a process of its own, and reads the same rules from a file.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from lark import grammar as lark
from lark.common import ParserConf
from lark.parsers.lalr_analysis import LALR_Analyzer
from ply import yacc

from benchmarks.timing import median_milliseconds, verdict
from grader.engine.analysis import Analysis
from grader.engine.bottom_up.automaton import Method
from grader.engine.grammars.grammar import Grammar, Production, Symbol
from grader.notation.grammars.grammars import read_grammar
from grader.notation.grammars.tool_files.yacc_export import write_yacc
from grader.notation.text import decode

LALR_TARGET = 8
CANONICAL_TARGET = 4


class Builders:
    """Each returns its number of states."""

    def __init__(self, grammar: Grammar, folder: Path) -> None:
        # Lark and PLY take only identifiers, and Lark knows no precedence.
        name = {symbol: f"T{number}" for number, symbol in enumerate(grammar.terminals)}
        self._terminals = list(name.values())
        name |= {symbol: f"n{number}" for number, symbol in enumerate(grammar.nonterminals)}
        self._rules = [
            Production(name[head], tuple(map(name.__getitem__, body))) for _, head, body, _ in grammar.rules
        ]
        self._start = name[grammar.start]
        self._folder = folder
        (folder / "grammar.y").write_text(write_yacc(Grammar(self._rules, self._start)), encoding="utf-8")

    def parsegrade(self, method: Method) -> int:
        table = Analysis(Grammar(self._rules, self._start)).table(method)
        rows, _ = [table.row(state) for state in range(len(table))], table.conflicts
        return len(rows)

    def lark(self) -> int:
        def symbol(name: Symbol) -> lark.Symbol:
            return lark.Terminal(name) if name.isupper() else lark.NonTerminal(name)

        rules = [lark.Rule(lark.NonTerminal(head), list(map(symbol, body))) for head, body, _ in self._rules]
        analyzer = LALR_Analyzer(ParserConf(rules, {}, [self._start]))
        analyzer.compute_lalr()  # type: ignore[no-untyped-call]
        return len(analyzer.parse_table.states)

    def ply(self) -> int:
        grammar = yacc.Grammar(self._terminals)  # type: ignore[no-untyped-call]
        for head, body, _ in self._rules:
            grammar.add_production(head, list(body))  # type: ignore[no-untyped-call]
        grammar.set_start(self._start)  # type: ignore[no-untyped-call]
        table = yacc.LRGeneratedTable(grammar, "LALR")  # type: ignore[no-untyped-call]
        return len(table.lr_action or ())

    def bison(self, *options: str) -> None:
        command = ["bison", "-Wnone", "-Flr.type=canonical-lr", *options, "grammar.y"]
        subprocess.run(command, cwd=self._folder, check=True)


def lalr(builders: Builders, repeats: int) -> bool:
    works = {"Parsegrade": lambda: builders.parsegrade("lalr1"), "Lark": builders.lark, "PLY": builders.ply}
    times = median_milliseconds(works, repeats)
    print("LALR(1) tables")
    for name, work in works.items():
        print(f"  {name:<28}{times[name]:7.1f} ms  {work():,} states")
    ratio = min(times["Lark"], times["PLY"]) / times["Parsegrade"]
    print(
        f"  {ratio:.1f} times as fast as the faster peer; target {LALR_TARGET}: {verdict(ratio >= LALR_TARGET)}"
    )
    return ratio >= LALR_TARGET


def canonical(builders: Builders, repeats: int) -> bool:
    times = median_milliseconds(
        {
            "Parsegrade": lambda: builders.parsegrade("lr1"),
            "Bison": builders.bison,
            "Bison, writing no parser": lambda: builders.bison("-fsyntax-only"),
        },
        repeats,
    )
    print(f"Canonical LR(1) tables and conflicts, {builders.parsegrade('lr1'):,} states")
    ours = times.pop("Parsegrade")
    print(f"  {'Parsegrade':<28}{ours:7.1f} ms")
    for name, theirs in times.items():
        print(f"  {name:<28}{theirs:7.1f} ms  {theirs / ours:.1f} times as long")
    is_met = times["Bison"] >= CANONICAL_TARGET * ours
    print(f"  Target {CANONICAL_TARGET} times as fast as Bison: {verdict(is_met)}")
    return is_met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "grammar", type=Path, help="a grammar without reduce/reduce conflicts, which Lark refuses"
    )
    parser.add_argument("--repeats", type=int, default=15)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        builders = Builders(read_grammar(decode(arguments.grammar.read_bytes())), Path(folder))
        results = [lalr(builders, arguments.repeats), canonical(builders, arguments.repeats)]
    return int(not all(results))


if __name__ == "__main__":
    sys.exit(main())
