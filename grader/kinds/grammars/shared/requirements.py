"""What a written grammar is required to be, in words."""

from collections.abc import Sequence

from grader.engine.rewriting.requirements import Requirement
from grader.messages import Message, Template, all_of
from grader.notation.fields import Refusals
from grader.notation.printing import CLASS_NAMES

NO_SUCH_REQUIREMENT = Refusals(
    Template("requirement.unknown", "There is no requirement {given}."),
    Template("requirement.not-a-name", "The requirement must be one of: {names}."),
)
SOLUTION_FALLS_SHORT = Message(
    "requirement.solution-falls-short", "The solution does not meet the requirements."
)

_CLAUSES: dict[str, Message] = {
    "no-left-recursion": Message("requirement.no-left-recursion", "has no left recursion"),
    "left-factored": Message("requirement.left-factored", "is left-factored"),
    "right-linear": Message("requirement.right-linear", "is right-linear"),
    **{key: Message("requirement.class", "is {name}", name=name) for key, name in CLASS_NAMES.items()},
}


def requiring(requirements: Sequence[Requirement], without: Template, with_clauses: Template) -> Message:
    """One of two sentences about a grammar. The second lists the requirements after "a grammar that"."""
    clauses = [_CLAUSES[requirement] for requirement in requirements]
    return with_clauses(clauses=all_of(clauses)) if clauses else without()


def conclusion(requirements: Sequence[Requirement]) -> Message:
    return requiring(
        requirements,
        Template(
            "written-grammar.step-result",
            "So, for this language, here is a grammar. Other answers can be right too.",
        ),
        Template(
            "written-grammar.step-result-that",
            "So, for this language, here is a grammar that {clauses}. Other answers can be right too.",
        ),
    )


def no_rewriting_found(requirements: Sequence[Requirement]) -> Message:
    return requiring(
        requirements,
        Template(
            "written-grammar.not-found",
            "The textbook transformations find no equivalent grammar. "
            "If there is one, give it as “solution”.",
        ),
        Template(
            "written-grammar.not-found-that",
            "The textbook transformations find no equivalent grammar that {clauses}. "
            "If there is one, give it as “solution”.",
        ),
    )
