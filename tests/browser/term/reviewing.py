"""What the staff do about the work."""

from playwright.sync_api import expect

from tests.browser.pages import marked, open_exercise, press
from tests.browser.term.cast import LISTS, SETS, reload_until, says, shown, tab, typed


def ask_for_a_review(term):
    page = term.first
    open_exercise(page, LISTS)
    press(page, "Attempt 1")
    page.get_by_text("Ask for a review").click()
    page.get_by_label("What should the staff look at").fill("Row 8 is a slip of the pen.")
    press(page, "Send to the staff")
    says(page, "Waiting for the staff")


def comment_as_the_assistant(term):
    page = term.assistant
    press(page, "Overview")
    tab(page, "Assignments")
    expect(page.get_by_role("link", name="Write an exercise")).to_have_count(0)
    press(page, "Policy")
    term.look(page, "policy-assistant")
    page.go_back()
    _open_the_request(term, page)
    page.get_by_label("Write to the student").fill("I agree, and will ask the lecturer.")
    press(page, "Send and keep open")
    says(page, "The student can now read your comment.")


def override_the_attempt(term):
    page = term.lecturer
    _open_the_request(term, page)
    says(page, "I agree, and will ask the lecturer.")
    page.get_by_label("Points of 4").fill("3.95")
    page.get_by_label("Reason").fill("You meant state 9.")
    press(page, "Send and resolve")
    says(page, "Request resolved")
    term.look(page, "override")

    page = term.first
    press(page, "Parsegrade")
    term.look_as_student(page, "replied")
    press(page, f"your answer to {LISTS}")
    says(page, "Your grade: 3.95 of 4")
    term.look_as_student(page, "conversation")


def follow_the_heat_map_to_a_submission(term):
    page = term.lecturer
    tab(page, "Overview")
    reload_until(page, page.locator(".progress").get_by_role("row", name=f"{LISTS} 3 of 4"))
    term.look(page, "overview")
    press(page.locator(".progress"), LISTS)
    reload_until(page, page.locator(".heat td a"))
    expect(page.locator(".heat td a strong")).to_have_text(["✗1"])  # the slip in the first attempt
    term.look(page, "heat-map")
    page.locator(".heat td a").click()
    expect(page.get_by_role("heading", name="column S")).to_be_visible()
    term.look(page, "behind-a-cell")
    press(page, "Open the submission")
    expect(page.get_by_role("heading", name="Simulated Student 1")).to_be_visible()
    expect(marked(page.locator("[data-side=answer]"), "wrong")).to_have_text(["G7"])


def correct_a_grade_by_an_extension(term):
    page = term.lecturer
    tab(page, "Gradebook")
    expect(page.get_by_role("row", name="Student 4").get_by_role("cell").nth(1)).to_have_text("3L")
    page.get_by_label("Select Simulated Student 4").check()
    term.look(page, "gradebook-before")
    press(page, "Give the selected an extension")
    page.get_by_label("Assignment", exact=True).select_option(label=f"Homework (due {shown(term.due)})")
    page.get_by_label("Due", exact=True).fill(typed(term.closes))
    page.get_by_label("Reason").fill("Joined late.")
    term.look(page, "extension-form")
    press(page, "Extend")
    says(page, f"“{LISTS}” from 3 to 4")
    press(page, "Extend, and move these grades")
    says(page, "Extended for 1 student.")
    expect(page.get_by_role("row", name="Joined late.")).to_be_in_viewport()
    term.look(page, "extensions")
    open_exercise(term.joiner, LISTS)
    says(term.joiner, "Your grade: 4 of 4")


def correct_the_slip_and_regrade(term):
    page = term.lecturer
    tab(page, "Assignments")
    press(page, SETS)
    page.get_by_label("Grammar", exact=True).fill("S -> A b | c\nA -> a | ε")
    press(page, "Save")
    press(page, "Preview the regrade")
    term.look(page, "regrade")
    press(page, "Preview the changes")
    expect(page.get_by_text("Nothing has changed yet")).to_be_visible()
    expect(page.locator(".figures dd")).to_have_text(["1", "2", "0", "0", "0"])  # one rises, two would fall
    expect(page.get_by_label("Never lower a score")).to_be_checked()
    term.look(page, "regrade-preview")
    press(page, "Regrade now")
    expect(page.get_by_text("Finished", exact=True)).to_be_visible()
    term.look(page, "regraded")


def read_the_audit_trail(term):
    page = term.lecturer
    tab(page, "Audit trail")
    for deed, student in (("The grade was 3.88 and is 3.95.", "Student 1"), ("Joined late.", "Student 4")):
        expect(page.get_by_role("row", name=deed)).to_contain_text(student)
    expect(page.get_by_role("row", name="regrade").first).to_contain_text(SETS)
    expect(page.get_by_role("row", name="Changed the assignment")).to_have_count(2)
    term.look(page, "audit")


def _open_the_request(term, page):
    tab(page, "Review")
    term.look(page, "requests")
    press(page.get_by_role("row", name="slip of the pen"), "Open")
