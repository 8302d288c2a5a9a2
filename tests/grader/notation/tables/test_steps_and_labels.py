import pytest

from grader.notation.errors import InputError
from grader.notation.tables.labelled import read_labelled
from grader.notation.tables.steps import read_steps

COLUMNS = {"stack": "stack", "input": "remaining input"}


@pytest.mark.parametrize(
    "text",
    [
        'stack,remaining input\n0 L,", x $"\n',
        "Step\tInput\tStack\n1\t, x $\t0 L\n",
        "0 L | , x $",
        "| stack | input |\n| 0 L | , x $ |\n",
        "\nstack;input\r\n0 L;, x $\r\n\r\n",
    ],
)
def test_rows_are_read_with_any_separator(text):
    assert [(row.number, row.fields) for row in read_steps(text, COLUMNS)] == [
        (1, {"stack": "0 L", "input": ", x $"})
    ]


def test_empty_rows_keep_their_numbers():
    assert [row.number for row in read_steps("stack,input\n,\na,b\n", COLUMNS)] == [2]


def test_a_row_with_too_many_fields_is_refused_at_its_line():
    with pytest.raises(InputError, match="line 2: This row has more than 2 fields"):
        read_steps("stack,input\na,b,c\n", COLUMNS)


def test_labels_are_found_whatever_their_spacing():
    labels = {"short": "a :", "long": "a : b", "rule": "A → a •"}
    replies = read_labelled("a:b: yes\nA->a. = 3\na :: no", labels)
    assert {key: reply.text for key, reply in replies.items()} == {"long": "yes", "rule": "3", "short": "no"}


def test_a_single_label_may_be_left_out():
    assert read_labelled("a b", {"handle": "handle"})["handle"].text == "a b"
