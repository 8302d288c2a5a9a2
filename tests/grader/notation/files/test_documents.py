import json
import os

import pytest
from hypothesis import given

from grader.notation.errors import InputError
from grader.notation.files.documents import Document, write_yaml
from tests.grader.strategies import randoms, seeded


def test_scalars_stay_text():
    assert Document("a: no\nb: 010\nc: [1.0]\nd:").data == {"a": "no", "b": "010", "c": ["1.0"], "d": ""}


def test_non_breaking_spaces_indent_and_a_byte_order_mark_is_ignored():
    text = "\ufeffa:\r\n\xa0\xa0-\xa0b:\xa0|\r\n\xa0\xa0\xa0\xa0\xa0\xa0x\r\n"
    assert Document(text).data == {"a": [{"b": "x\n"}]}


def test_a_lone_hash_is_a_value_and_words_after_one_are_a_comment():
    assert Document("a: #\nb: x # the rest\nc: # none\nd: #\n  - e").data == {
        "a": "#",
        "b": "x",
        "c": "",
        "d": ["e"],
    }


def test_a_code_fence_around_the_file_is_ignored():
    assert Document("```yaml\na: |\n  ```\n```\n").data == {"a": "```\n"}


def test_json_is_read_with_its_tabs_and_escapes():
    data = {"𝑆": "𝜀 →\t/"}
    assert Document(json.dumps(data, indent="\t")).data == data


@pytest.mark.parametrize("text", ["LL(1): no\n", ',a,","\nS,1,\n', "null", " a\n b", "FIRST(S) = { ε }\n"])
def test_written_yaml_reads_back_the_same(text):
    assert Document(write_yaml({"part": text})).data == {"part": text}


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("a: 1\nb: c: d", 2, "not valid YAML"),
        ("a: 1\na: 2", 2, "given twice"),
        ("a: 1\n[b]: 2", 2, "plain text"),
        ("a: 1\nb: \x07", 2, "invisible"),
        ("a: &a [*a]", 1, "over the limit"),
        ("a:\n\tb: 1", 2, "not tabs"),
        ("a: 1\nb: FOLLOW(S) = { a, # }", 2, "begins a comment"),
        ("input: a # b", 1, "begins a comment"),
        ("a: {end_marker: #}", 1, "begins a comment"),
        pytest.param(f"a: &a {'x' * 3000}\nb: [{'*a,' * 700}]", 1, "With its aliases", id="long alias"),
        pytest.param("[" * 600, 1, "over the limit", id="deep"),
    ],
)
def test_an_error_gives_its_cause_and_line(text, line, cause):
    with pytest.raises(InputError, match=cause) as raised:
        Document(text)
    assert raised.value.line == line


@seeded(30 * int(os.environ.get("FUZZ_ROUNDS", "1")))
@given(randoms())
def test_any_text_is_plain_data_or_refused(random):
    scraps = [*"\n\t -:[]{},|>'\"#?%\\a", ": ", "- ", "&a ", "*a", "!!int ", "---", "\\ud800"]
    for _ in range(20):
        try:
            data = Document("".join(random.choices(scraps, k=random.randint(0, 8)))).data
        except InputError:
            continue
        assert json.loads(json.dumps(data, ensure_ascii=False).encode()) == data
