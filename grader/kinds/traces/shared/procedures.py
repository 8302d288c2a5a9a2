"""The procedures of a recursive-descent parser, and the calls that they make."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grader.engine.analysis import Analysis
from grader.engine.grammars.grammar import Rule, Symbol
from grader.engine.parsers.traces import Trace
from grader.kinds.traces.shared.tables import LLCells
from grader.notation.answers.calls import Call
from grader.notation.printing import write_set


class MadeCall(NamedTuple):
    call: Call
    lookahead: Symbol
    callers: tuple[Rule, ...]  # the rules that the open procedures have chosen, the innermost last


def calls_made(analysis: Analysis, trace: Trace) -> list[MadeCall]:
    """An LL(1) parser's stack holds the calls that are still to come. A call that fails is made all the same."""
    calls = []
    callers: list[tuple[Rule, ...]] = [()]  # for each symbol of the stack
    for at, act in trace:
        lookahead = at.rest[0] if at.rest else analysis.terminals.end
        top = at.symbols[-1] if at.symbols else analysis.terminals.end
        above = callers.pop() if callers else ()
        calls.append(
            MadeCall(Call("call" if top in analysis.grammar.rules_of else "match", top), lookahead, above)
        )
        if act.kind == "apply" and (rule := analysis.grammar.rule(act.number or 0)):
            callers += [(*above, rule)] * len(rule.body)
        if act.is_final:
            calls.append(MadeCall(Call("accept" if act.kind == "accept" else "error"), lookahead, ()))
    return calls


def count_calls(made: Sequence[MadeCall]) -> int:
    return sum(each.call.kind == "call" for each in made)


def less_careful(analysis: Analysis, cells: LLCells) -> Iterator[LLCells]:
    """Hand-written procedures often take an only rule, or one that can vanish, without looking ahead. They find
    the same error, but some calls later."""
    groups, nullable = analysis.grammar.rules_of.values(), analysis.sets.nullable
    only = [rules[0] for rules in groups if len(rules) == 1]
    empty = [rule for rules in groups for rule in rules if not rule.body]
    vanishing = [rule for rules in groups for rule in rules if nullable.issuperset(rule.body)]
    for unchecked in (only, empty, vanishing, only + empty, only + vanishing):
        otherwise = {(rule.head, name): [rule] for rule in unchecked for name in analysis.terminals.names}
        yield {**otherwise, **{cell: rules for cell, rules in cells.items() if rules}}


def write_call(call: Call) -> str:
    return {"call": call.symbol, "match": f"match({call.symbol})"}.get(call.kind, call.kind)


def write_procedures(analysis: Analysis, cells: LLCells) -> str:
    lines = []
    for head, rules in analysis.grammar.rules_of.items():
        lines.append(f"procedure {head}():")
        keyword = "if"
        for rule in rules:
            if selected := [name for name in analysis.terminals.names if rule in cells.get((head, name), ())]:
                lines += [
                    f"    {keyword} next in {write_set(selected)}:",
                    f"        {_write_body(analysis, rule.body)}",
                ]
                keyword = "else if"
        lines += ["    error()"] if keyword == "if" else ["    else:", "        error()"]
        lines.append("")
    main = _write_body(analysis, (analysis.grammar.start, analysis.terminals.end))
    return "\n".join([*lines, "procedure main():", f"    {main}"])


def _write_body(analysis: Analysis, body: Sequence[Symbol]) -> str:
    calls = (f"{symbol}()" if symbol in analysis.grammar.rules_of else f"match({symbol})" for symbol in body)
    return "; ".join(calls) or "return"
