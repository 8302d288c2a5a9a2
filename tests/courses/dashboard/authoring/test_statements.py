from html import escape

import pytest

from courses.display.statements import render_statement

NOTATION = [
    "a*b*c", "(a|b)*abb*", "E -> E * T | T * F", "<expr> ::= <term> + <expr>", "S_1 and S_2", "a* and b*",
    "\\", "a \\ b \\* \\( \\\\", "#", "# is the end marker", "The input ends with #", "* id", "+ T E'", "- E", "> id",
    "L -> *R, or a*", "2**3**4", "a[i](x)", "[A]: x", "&lt; &amp;", "__init__", "1) S -> a", "---", "* * *",
    "S\n===", "one\\\ntwo", "S -> a\n  | b\n  | c", "E -> E\n+ T\n* F", "~~a~~", "<a:b>", "<!-- x -->",
]  # fmt: skip


@pytest.mark.parametrize("text", NOTATION)
def test_notation_stays_as_typed(text):
    lines = (escape(line.strip(), quote=False) for line in text.split("\n"))
    assert render_statement(text).strip() == "<p>" + "<br>\n".join(lines) + "</p>"


@pytest.mark.parametrize(
    ("text", "html"),
    [
        ("Is it **not** LR(0)?", "<strong>not</strong>"),
        ("Give a *leftmost derivation*.", "<em>leftmost derivation</em>."),
        ("(_Hint_: look ahead)", "(<em>Hint</em>:"),
        ("**Use `a*b`**", "<strong>Use <code>a*b</code></strong>"),
        ("Use `a*b` here", "<code>a*b</code>"),
        ("## Task", "<h2>Task</h2>"),
        ("Do this:\n- one thing\n- another", "<li>another</li>"),
        ("2. S -> a\n5. S -> b", '<li value="5">S -&gt; b</li>'),
        ("```\nS -> a\n   | b\n```", "S -&gt; a\n   | b\n</code>"),
        ("| a | b |\n|--:|---|\n| 1 | 2 |", "<td>1</td>"),
        (
            "[notes](https://example.org/a)",
            '<a href="https://example.org/a" rel="noopener noreferrer">notes</a>',
        ),
    ],
)
def test_markdown_is_rendered(text, html):
    assert html in render_statement(text)


@pytest.mark.parametrize(
    "text",
    [
        "<script>alert(1)</script>",
        "<img src=x onerror=alert(1)>",
        "![x](https://example.org/x.png)",
        "[x](javascript:alert(1))",
    ],
)
def test_nothing_runs_and_nothing_is_fetched(text):
    assert not any(mark in render_statement(text) for mark in ("<script", "<img", 'href="javascript'))


def test_a_student_sees_the_statement_rendered(as_user, student, exercise):
    exercise.statement = "**Mind** a*b*c"
    exercise.save()
    assert b"<strong>Mind</strong> a*b*c" in as_user(student).get(exercise.get_absolute_url()).content
