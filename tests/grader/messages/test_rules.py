"""The grader's sentences and the service's errors are written so that a catalogue can translate it."""

import ast
import re
from string import Formatter

from grader.notation.limits import BY_QUANTITY
from tests.grader.messages.source import calls, messages, templates

# The positions at which a call takes a sentence.
_SENTENCES = {
    "InputError": slice(0, 1),
    "NoVariantLeft": slice(0, 1),
    "PlatformError": slice(0, 1),
    "TooMuchPractice": slice(0, 1),
    "Trial": slice(1, 2),
    "Unavailable": slice(0, 1),
    "error": slice(-1, None),
    "Step": slice(0, 1),
    "Wording": slice(0, 2),
    "sentences": slice(None),
}


def _is_string(node, module):
    match node:
        case ast.Constant(str()) | ast.JoinedStr() | ast.BinOp():
            return True
        case ast.IfExp(body=first, orelse=second):
            return _is_string(first, module) or _is_string(second, module)
        case ast.Call(func=ast.Name("str") | ast.Attribute(attr="format" | "join" | "replace")):
            return True
        case ast.Name(name):
            assigned = (
                each.value
                for each in ast.walk(module)
                if isinstance(each, ast.Assign) and ast.unparse(each.targets[0]) == name
            )
            return any(isinstance(value, ast.Constant | ast.JoinedStr) for value in assigned)
    return False


def _placeholders(call):
    return {name for template in call.literals[1:] for _, name, _, _ in Formatter().parse(template) if name}


def test_a_code_and_its_template_are_literals():
    lengths = {"Plural": (3,), "Template": (2, 3)}
    assert len(messages()) > 200
    assert [
        call.where
        for call in messages()
        if len(call.literals) != len(call.node.args)
        or len(call.literals) not in lengths.get(call.name, (2,))
        or not re.fullmatch(r"[a-z0-9-]+(\.[a-z0-9-]+)*", call.literals[0])
    ] == []


def test_a_code_has_one_template():
    by_code = templates()
    assert [call.where for call in messages() if by_code[call.literals[0]] != call.literals[1:]] == []


def test_placeholders_are_the_parameters():
    for call in messages():
        if call.name == "Template":
            assert not call.node.keywords, call.where
            continue
        unshown = {"Plural": {"count"}, "input_error": {"line", "column"}}.get(call.name, set())
        given = {keyword.arg for keyword in call.node.keywords}
        assert given - unshown == _placeholders(call) - (unshown & {"count"}), call.where


def test_backticks_come_in_pairs():
    assert [code for code, forms in templates().items() if any(form.count("`") % 2 for form in forms)] == []


def test_no_parameter_is_a_word_of_the_source():
    def spells_a_word(node):
        if isinstance(node, ast.IfExp):
            return spells_a_word(node.body) or spells_a_word(node.orelse)
        pieces = node.values if isinstance(node, ast.JoinedStr) else [node]
        return any(
            isinstance(each, ast.Constant) and re.search("[a-z]{3}", str(each.value)) for each in pieces
        )

    assert [
        call.where for call in messages() if any(spells_a_word(k.value) for k in call.node.keywords)
    ] == []


def test_no_sentence_is_a_bare_string():
    assert [
        call.where
        for call in calls()
        if not (call.name == "error" and call.path.startswith("courses/"))  # a log line or a page's notice
        and (
            any(_is_string(each, call.module) for each in call.node.args[_SENTENCES.get(call.name, slice(0))])
        )
    ] == []


def test_no_error_is_reworded_as_text():
    modules = {call.path: call.module for call in calls() if call.path != "grader/notation/errors.py"}
    assert [
        f"{path}:{node.lineno}"
        for path, module in modules.items()
        for node in ast.walk(module)
        if isinstance(node, ast.Attribute)
        and isinstance(node.ctx, ast.Store)
        and ast.unparse(node) == "error.message"
    ] == []


def test_every_limit_of_the_engine_has_its_sentence():
    raised = {call.literals[0] for call in calls() if call.name in ("LimitExceeded", "AllowanceSpent")}
    assert raised == set(BY_QUANTITY)
