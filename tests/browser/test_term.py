"""A whole term on a real site with its workers. Everyone uses only what their pages show."""

import pytest

from tests.browser.term import final_grades, handing_in, reviewing, setting_up
from tests.browser.term.cast import Term
from tests.demo import COMMAND, Service

pytestmark = [pytest.mark.browser, pytest.mark.term]

STEPS = [
    setting_up.create_the_course,
    setting_up.enrol_a_roster_with_password_links,
    setting_up.let_a_student_join_by_code,
    setting_up.add_an_assistant,
    setting_up.set_an_assignment_with_a_policy,
    setting_up.pick_an_exercise_from_the_bank,
    setting_up.write_an_exercise_with_a_slip,
    setting_up.write_an_exercise_with_a_grammar_for_each_student,
    setting_up.publish_the_assignment,
    handing_in.click_twice_and_run_out_of_attempts,
    handing_in.earn_full_marks_on_different_grammars,
    handing_in.answer_the_exercise_with_the_slip,
    handing_in.let_it_fall_due,
    reviewing.ask_for_a_review,
    reviewing.comment_as_the_assistant,
    reviewing.override_the_attempt,
    handing_in.hand_in_late,
    handing_in.let_it_close,
    reviewing.follow_the_heat_map_to_a_submission,
    handing_in.find_it_closed_with_the_solution,
    handing_in.find_the_draft_collected,
    reviewing.correct_a_grade_by_an_extension,
    reviewing.correct_the_slip_and_regrade,
    reviewing.read_the_audit_trail,
    final_grades.read_the_gradebook,
    final_grades.export_a_workbook_and_a_csv_file,
    final_grades.export_for_canvas_and_moodle,
    final_grades.export_and_erase_a_student,
    final_grades.copy_the_course,
]


def test_a_lecturer_gets_from_an_empty_site_to_final_grades(browser, tmp_path, screenshot):
    with Service(tmp_path / "site", command=(*COMMAND, "serve")) as site:
        term = Term(browser, site, screenshot)
        for step in STEPS:
            step(term)
    assert term.faults == []  # script errors, breaches of the policy, and what axe-core or a phone finds
