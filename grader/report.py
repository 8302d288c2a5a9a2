"""What `analyze` says of a grammar."""

from typing import Any

from grader.engine.analysis import CLASSES, Analysis, GrammarClass
from grader.engine.bottom_up.automaton import METHODS
from grader.notation.errors import reading
from grader.notation.grammars.warnings import grammar_warnings
from grader.notation.printing import CLASS_NAMES, write_set, write_symbols
from grader.notation.text import EPSILON

Report = dict[str, Any]


def analysis_report(analysis: Analysis, only: GrammarClass | None = None) -> Report:
    grammar, sets, members = analysis.grammar, analysis.sets, analysis.terminals.members
    classes = [name for name in CLASSES if only in (None, name)]
    methods = [method for method in METHODS if method in classes]
    # Programs get "$" under every convention, unless the grammar has a $ of its own.
    end = {} if "$" in grammar.symbols else {analysis.terminals.end: "$"}
    with reading():
        return {
            "start": grammar.start,
            "rules": [[rule.head, list(rule.body)] for rule in grammar.rules],
            "first": {
                name: [*members(sets.first[name]), *[EPSILON] * (name in sets.nullable)]
                for name in grammar.nonterminals
            },
            "follow": {
                name: [end.get(member, member) for member in members(sets.follow[name])]
                for name in grammar.nonterminals
            },
            "classes": {name: analysis.is_in(name) for name in classes},
            "states": {method: analysis.state_count(method) for method in methods},
            "conflicts": {method: analysis.table(method).conflicts._asdict() for method in methods},
            "warnings": [warning._asdict() for warning in grammar_warnings(analysis)],
        }


def write_report(analysis: Analysis, report: Report) -> str:
    rules, members = analysis.grammar.rules, analysis.terminals.members
    width = len(str(rules[-1].number))
    lines = [f"{rule.number:>{width}}  {rule.head} → {write_symbols(rule.body)}" for rule in rules]
    lines += ["", f"Start: {report['start']}", f"Terminals: {' '.join(analysis.grammar.terminals)}", ""]
    lines += [f"FIRST({name}) = {write_set(first)}" for name, first in report["first"].items()]
    lines += [f"FOLLOW({name}) = {write_set(members(bits))}" for name, bits in analysis.sets.follow.items()]
    lines.append("")
    for name, holds in report["classes"].items():
        line = f"{CLASS_NAMES[name]:<8} {'yes' if holds else 'no':<4}"
        if name in report["states"]:
            line += f" {report['states'][name]} states"
            counts = report["conflicts"][name]
            if conflicts := [f"{count} {kind.replace('_', '/')}" for kind, count in counts.items() if count]:
                line += f"; conflicts: {', '.join(conflicts)}"
            elif not holds:
                line += "; precedence settles every conflict"
        lines.append(line.rstrip())
    lines += [f"\nNote: {warning['message']}" for warning in report["warnings"]]
    return "\n".join(lines)
