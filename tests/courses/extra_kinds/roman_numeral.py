"""A whole kind in one file, and one that needs no grammar. A test adds it to a family."""

from grader.framework.findings import Finding, Outcome, Wording
from grader.framework.options import Option
from grader.framework.own_work import Earlier
from grader.framework.protocol import Kind, Reference
from grader.framework.widgets import TextBox
from grader.messages import Message, Template
from grader.notation.errors import Place
from grader.notation.fields import Fields

_NUMERALS = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")


class RomanNumeral(Kind):
    title = Message("roman.title", "Roman numeral")
    summary = Message("roman.summary", "write a number as the Romans did")
    options = (Option("number", Message("roman.option-number", "Number to write")),)
    wording = {
        "wrong": Wording(Template("roman.wrong", "This is another number.")),
        "misconception-only-adds": Wording(
            Template("roman.only-adds", "No letter stands four times in a row.")
        ),
    }
    topics = {"misconception-only-adds": Message("topic.roman-only-adds", "Never subtracting a letter")}
    widget = TextBox(lines=1)

    def __init__(self, options: Fields) -> None:
        self.number = options.number("number", range(1, len(_NUMERALS) + 1))

    @property
    def question(self) -> Message:
        return Message("roman.question", "Write {number} in Roman numerals.", number=self.number)

    def place_name(self, place: Place) -> Message:
        return Message("roman.place", "Numeral")

    def reference(self) -> Reference:
        return {"numeral": _NUMERALS[self.number - 1]}

    def solution(self, reference: Reference) -> str:
        return str(reference["numeral"])

    def grade(self, reference: Reference, answer: str, earlier: Earlier) -> Outcome:
        if not (numeral := answer.strip().upper()):
            return self.unanswered(reference)
        solution = self.solution(reference)
        if numeral == solution:
            return Outcome(1, 1, [], [], solution)
        code = "misconception-only-adds" if "IIII" in numeral else "wrong"
        return Outcome(0, 1, [Finding(code, Place())], [], solution)


KIND = RomanNumeral
