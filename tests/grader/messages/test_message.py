import json
import pickle

import pytest

from grader import InputError
from grader.framework.worked import Step, Table, in_words
from grader.messages import (
    ByValue,
    Message,
    Plural,
    Template,
    all_of,
    one_of,
    quoted,
    restored,
    sentences,
    series,
    stored,
)

ROW = Message("test.row", "row {number}", number=3)


def states(count):
    return Plural(
        "test.states", "{count:,} state in {place}", "{count:,} states in {place}", count=count, place=ROW
    )


def test_a_parameter_is_never_taken_for_markup():
    message = Message("test.not", "Not `{member}`.", member="`{x}")
    assert message.spans() == [("Not ", False), ("`{x}", True), (".", False)]


def test_a_plural_follows_its_count():
    assert [str(states(count)) for count in (1, 2000)] == ["1 state in row 3", "2,000 states in row 3"]


@pytest.mark.parametrize(
    ("message", "text"),
    [
        (series("abc"), "a, b, c"),
        (all_of("abc"), "a, b and c"),
        (one_of("ab"), "a or b"),
        (all_of("a"), "a"),
        (one_of(""), ""),
        (sentences(quoted("a\n b"), None, quoted("x" * 41)), f"“a b” “{'x' * 40}…”"),
        (Message("test.places", "{places:; }", places=[ROW, ROW]), "row 3; row 3"),
    ],
)
def test_lists_are_joined_by_their_pattern(message, text):
    assert str(message) == text


def test_the_words_of_a_list_are_no_notation():
    assert (
        str(Message("test.lacks", "It lacks `{symbols}`.", symbols=all_of("abc")))
        == "It lacks `a`, `b` and `c`."
    )


def test_a_stored_word_chooses_a_whole_sentence():
    steps = Template("test.steps", "It takes a step.", "It takes {count} steps.")
    by_order = ByValue("order", {"leftmost": steps, "": Template("test.any", "Any order will do.")})
    assert str(by_order(order="leftmost", count="1", unused="x")) == "It takes a step."
    assert str(by_order(order="leftmost", count="2")) == "It takes 2 steps."
    assert str(by_order()) == "Any order will do."


def test_a_message_survives_json():
    message = sentences(states(1), Message("test.lacks", "It lacks `{symbols}`.", symbols=one_of(["{", "`"])))
    back = restored(json.loads(json.dumps(stored(message), sort_keys=True)))
    assert (back, hash(back)) == (message, hash(message))
    assert str(back) == "1 state in row 3 It lacks `{` or ```."


def test_english_that_was_stored_as_text_still_shows():
    assert restored("A `{b}`.").spans() == [("A `{b}`.", False)]


def test_a_step_that_was_stored_as_spans_shows_as_a_new_one_does():
    old = {
        "message": [{"text": "Add ", "is_notation": False}, {"text": "{a}", "is_notation": True}],
        "table": {"header": ["row 3"], "rows": [[{"text": "a", "is_highlighted": False}]]},
    }
    new = Step(Message("test.add", "Add `{set}`", set="{a}"), Table([ROW], [["a"]]))
    assert in_words(old) == in_words(new.stored()) == old


@pytest.mark.parametrize("reason", ["row 3", ROW])
@pytest.mark.parametrize("protocol", [0, pickle.HIGHEST_PROTOCOL])
def test_an_input_error_reads_as_text_also_after_pickling(reason, protocol):
    error = InputError(reason, line=2, column=5)
    error.file, error.where = "a.txt", "part 1"
    error = pickle.loads(pickle.dumps(error, protocol))
    assert (error.message, error.where, error.args) == ("row 3", "part 1", ("row 3",))
    assert (str(error), repr(error)) == ("a.txt, line 2, column 5, part 1: row 3", "InputError('row 3')")
