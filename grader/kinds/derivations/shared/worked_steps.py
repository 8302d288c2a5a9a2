"""Derivations as a worked solution shows them."""

from collections.abc import Sequence

from grader.engine.derivations.derivations import Deriver
from grader.engine.grammars.grammar import Production
from grader.engine.grammars.trees import Form
from grader.engine.grammars.witnesses import Derivation
from grader.framework.worked import Table
from grader.messages import Message
from grader.notation.printing import write_derivation, write_rule, write_symbols


def derivation_table(deriver: Deriver, rules: Sequence[Production]) -> Table:
    forms = deriver.replay(rules)
    rows = [
        [str(number), write_rule(rule), write_symbols(form)]
        for number, (rule, form) in enumerate(zip(rules, forms[1:], strict=True), 1)
    ]
    header = [
        Message("derivation.heading-step", "Step"),
        Message("derivation.heading-rule", "Rule"),
        Message("derivation.heading-form", "Sentential form"),
    ]
    return Table(header, [["", "", deriver.grammar.start], *rows])


def in_one_line(forms: Sequence[Form]) -> str:
    return write_derivation(Derivation(forms[0][0], [(form, True) for form in forms[1:]]))
