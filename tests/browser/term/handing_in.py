"""The students' work. Deadlines pass in real time, once the lecturer has brought them forward."""

from playwright.sync_api import expect

from tests.browser.pages import cell, open_exercise, part, paste, press, submit
from tests.browser.term.cast import (
    LISTS,
    OWN,
    SETS,
    reload_until,
    says,
    shown,
    tab,
    this_minute,
    typed,
    wait_out,
)
from tests.lecture_tables import ROWS

AS_WRITTEN = {"S": "a c", "A": "a"}
AS_MEANT = {"S": "a b c", "A": "a ε"}


def click_twice_and_run_out_of_attempts(term):
    page = term.first
    page.reload()
    term.look_as_student(page, "home")
    _fill_table(page)
    says(page, "2 of 2 attempts left")
    expect(page.locator("aside")).to_contain_text("strict")
    cell(page, 8, "S").fill("G7")
    page.get_by_role("button", name="Submit").dblclick()
    expect(page.locator("#result")).to_contain_text("3.88 of 4")  # 32 of 33 cells
    expect(page.locator("#history li")).to_have_count(1)
    says(page, "1 of 2 attempts left")
    expect(page.get_by_text("Show the solution")).to_have_count(0)

    cell(page, 9, "x").fill("")
    submit(page, "3.76 of 4")  # 31 of 33
    says(page, "Your grade: 3.88 of 4")
    cell(page, 8, "S").fill("G9")
    press(page, "Submit")
    expect(page.get_by_role("alert")).to_contain_text("You have no attempts left")
    expect(page.locator("#history li")).to_have_count(2)
    term.look_as_student(page, "no-attempts")


def earn_full_marks_on_different_grammars(term):
    grammars = []
    for page in (term.first, term.second):
        open_exercise(page, OWN)
        grammars.append(
            [text.split()[1:] for text in page.locator(".rules li:not(.added)").all_inner_texts()]
        )
        _fill_sets(page, _first_sets(grammars[-1]))
        submit(page, "Full marks: 3 of 3")
    assert grammars[0] != grammars[1]
    press(term.lecturer, "Variants")
    expect(term.lecturer.get_by_text("Opened", exact=True)).to_have_count(2)
    term.look(term.lecturer, "variants")


def answer_the_exercise_with_the_slip(term):
    for page, sets in ((term.first, AS_MEANT), (term.second, AS_WRITTEN), (term.joiner, AS_WRITTEN)):
        open_exercise(page, SETS)
        _fill_sets(page, sets)
    submit(term.first, "1.5 of 2")  # 3 of 4: the b follows from the ε, and is not charged again
    submit(term.second, "Full marks: 2 of 2")
    expect(term.joiner.locator("#draft-status")).to_contain_text("Draft saved")  # and never sent


def let_it_fall_due(term):
    term.due = _bring_forward(term, "due_at")


def hand_in_late(term):
    wait_out(term.second, term.due)
    for page in (term.second, term.joiner):
        _fill_table(page)
        says(page, f"Was due {shown(term.due)}")
        submit(page, "It was late, so 25% of that is taken off")
        says(page, "Your grade: 3 of 4")
    term.look_as_student(term.second, "late")


def let_it_close(term):
    term.closes = _bring_forward(term, "closes_at")


def find_it_closed_with_the_solution(term):
    page = term.second
    wait_out(page, term.closes)
    cell(page, 8, "S").fill("G7")
    press(page, "Submit")
    expect(page.get_by_role("alert")).to_contain_text(f"closed on {shown(term.closes)}")
    term.look_as_student(page, "too-late")

    page = term.first
    open_exercise(page, LISTS)
    expect(page.get_by_role("button", name="Closed")).to_be_disabled()
    term.look_as_student(page, "closed")
    press(page, "Attempt 1")
    page.get_by_text("Show the solution").click()
    expect(page.locator(".solution").first.locator("tbody tr")).to_have_count(len(ROWS))
    term.look_as_student(page, "solution")


def find_the_draft_collected(term):
    page = term.joiner
    open_exercise(page, SETS)
    reload_until(page, page.get_by_text("Your grade: 2 of 2"))  # saved in time, so not late
    says(page, "your draft, sent at closing")
    term.look_as_student(page, "collected")


def _bring_forward(term, field):
    page, minute = term.lecturer, this_minute()
    tab(page, "Assignments")
    press(page, "Edit policy")
    page.locator(f"[name={field}]").fill(typed(minute))
    term.look(page, "policy")
    press(page, "Save")
    says(page, shown(minute))
    return minute


def _fill_table(page):
    open_exercise(page, LISTS)
    paste(page, page.get_by_label("state", exact=True).first, "\n".join(map("\t".join, ROWS)))


def _fill_sets(page, sets):
    for name, members in sets.items():
        part(page, 0).get_by_label(f"FIRST({name})", exact=True).fill(members)


def _first_sets(rules):
    """The textbook's fixed point, on the rules as the page shows them."""
    first = {head: set() for head, *_ in rules}
    for _ in range(len(rules) ** 2):
        for head, _, *body in rules:
            for symbol in body:
                starts = first.get(symbol, {symbol})
                first[head] |= starts - {"ε"}
                if "ε" not in starts:
                    break
            else:
                first[head].add("ε")
    return {head: " ".join(sorted(members)) for head, members in first.items()}
