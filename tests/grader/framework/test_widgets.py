import pytest

from grader.framework.widgets import Choice, Grid, Label, Sets

GRID = Grid("state", (Label("a", "a", "ACTION"), Label(",", ",", "ACTION"), Label("S", "S", "GOTO")))
SETS = Sets((Label("S", "FIRST(S)"), Label("A", "FIRST(A)")))
CHOICE = Choice((Label("ll1", "LL(1)", "a cell"),))


@pytest.mark.parametrize("widget", [GRID, SETS, CHOICE])
def test_an_untouched_form_is_a_blank_answer(widget):
    assert widget.from_fields([field for row in widget.blank() for field in row]) == ""
    assert widget.to_rows("") == widget.blank()


@pytest.mark.parametrize("typed", ['"', "a, b; c", " = ", "  s3 ", "ε → •", "\\"])
def test_a_field_keeps_whatever_was_typed(typed):
    assert GRID.to_rows(GRID.from_fields([typed] * 4)) == [[typed] * 4]
    assert SETS.to_rows(SETS.from_fields([typed, ""])) == [[typed], [""]]
    assert CHOICE.to_rows(CHOICE.from_fields(["no", typed])) == [["no", typed]]


@pytest.mark.parametrize("widget", [GRID, SETS, CHOICE])
def test_text_that_the_form_cannot_hold_is_not_cut_to_fit(widget):
    assert widget.to_rows("written for\nanother grammar\n") is None


def test_a_rows_place_is_its_state_however_that_is_spelled():
    assert GRID.places([["I₃", "", "", ""]]) == [[("3", ""), ("3", "a"), ("3", ","), ("3", "S")]]


def test_columns_are_grouped_into_bands():
    assert GRID.bands == [("ACTION", 2), ("GOTO", 1)]
