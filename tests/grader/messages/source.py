"""Finds the messages that the source says, in its syntax trees."""

import ast
from functools import cache
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[3]

# These build a message from a code and a template that were written elsewhere.
_PLUMBING = {"restored", "input_error", "__call__", "outline"}


class Call(NamedTuple):
    path: str
    name: str
    node: ast.Call
    module: ast.Module

    @property
    def where(self) -> str:
        return f"{self.path}:{self.node.lineno}"

    @property
    def literals(self) -> list[str]:
        return [each.value for each in self.node.args if isinstance(each, ast.Constant)]


@cache
def calls() -> list[Call]:
    found = []
    for file in sorted([*ROOT.glob("grader/**/*.py"), *ROOT.glob("courses/**/*.py")]):
        path, module = file.relative_to(ROOT).as_posix(), ast.parse(file.read_text("utf-8"))
        is_mechanism = path.startswith(("grader/messages/", "grader/notation/errors.py"))
        pending: list[ast.AST] = [module]
        for node in pending:
            if not (is_mechanism and isinstance(node, ast.FunctionDef) and node.name in _PLUMBING):
                pending += ast.iter_child_nodes(node)
            if isinstance(node, ast.Call):
                found.append(
                    Call(path, getattr(node.func, "id", getattr(node.func, "attr", "")), node, module)
                )
    return found


def messages() -> list[Call]:
    return [call for call in calls() if call.name in ("Message", "Plural", "Template", "input_error")]


def templates() -> dict[str, list[str]]:
    """By code: the template, and then its plural if it has one."""
    return {call.literals[0]: call.literals[1:] for call in messages() if call.literals}
