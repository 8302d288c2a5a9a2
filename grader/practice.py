"""Everything about one grammar and one method, for a student who is practising."""

from typing import Any

from grader.engine.analysis import CLASSES, Analysis, GrammarClass
from grader.engine.limits import Allowance, AllowanceSpent
from grader.framework.protocol import Kind, PartContext
from grader.framework.widgets import Sets, Steps
from grader.kinds import kind_named
from grader.messages import Message, Text, stored
from grader.notation.errors import InputError, input_error, reading
from grader.notation.fields import Fields
from grader.notation.grammars.warnings import grammar_warnings
from grader.notation.printing import CLASS_NAMES
from grader.report import analysis_report
from grader.solutions import worked_solution

ALLOWANCE = 1_000_000  # steps, for all four LR automata


def practise(analysis: Analysis, method: GrammarClass, string: str) -> dict[str, Any]:
    """The page's content as JSON. A section that is over a limit has an `error`, and the others still stand."""
    analysis = _within_allowance(analysis)
    options: dict[str, str]
    side, options = ("ll", {}) if method == "ll1" else ("lr", {"method": method})
    asked: list[tuple[Text, str, dict[str, str]]] = [("FIRST", "first", {}), ("FOLLOW", "follow", {})]
    asked.append(
        (Message("practice.table", "{method} table", method=CLASS_NAMES[method]), f"{side}-table", options)
    )
    if string:
        asked.append(
            (
                Message("practice.parse", "Parse"),
                f"{side}-trace",
                {**options, "input": string, "conflicts": "defaults"},
            )
        )
    report = analysis_report(analysis)
    verdicts = [
        {
            "name": CLASS_NAMES[name],
            "holds": holds,
            "states": report["states"].get(name),
            **report["conflicts"].get(name, {}),
        }
        for name, holds in report["classes"].items()
    ]
    sections = []
    for title, name, part in asked:
        try:
            with reading():
                kind = kind_named(name).create(
                    PartContext(analysis.convention, analysis), Fields.of_part(part)
                )
                sections.append({"title": stored(title), **_section(kind)})
        except InputError as error:
            sections.append({"title": stored(title), "error": stored(error.reason)})
    warnings = [{"code": code, "message": stored(message)} for code, message in grammar_warnings(analysis)]
    return {"verdicts": verdicts, "warnings": warnings, "sections": sections}


def _within_allowance(given: Analysis) -> Analysis:
    analysis = Analysis(given.grammar, given.convention, Allowance(ALLOWANCE))
    with reading():
        try:
            for name in CLASSES:
                analysis.is_in(name)
        except AllowanceSpent:
            raise input_error(
                "practice.too-large",
                "This grammar is too large for practice: its LR automata take too much work. "
                "Try a simpler one, with fewer alternatives that begin alike.",
            ) from None
    return analysis


def _section(kind: Kind) -> dict[str, Any]:
    reference, widget = kind.reference(), kind.widget
    section: dict[str, Any] = {"steps": worked_solution(kind, reference)}
    if isinstance(widget, Sets):
        section["sets"] = kind.solution(reference)
    if isinstance(widget, Steps):
        rows = widget.to_rows(kind.solution(reference).replace(" -> ", " → "))
        section["trace"] = {
            "header": stored(list(widget.headings.values())),
            "rows": rows,
            "notes": stored(kind.convention_notes),
        }
    return section
