import pytest

from grader.engine.grammars.convention import PRESETS, Convention
from grader.notation.alphabet import Alphabet
from grader.notation.errors import InputError
from grader.notation.files.documents import Document
from grader.notation.grammars.conventions import describe_convention, preset_name, read_convention
from tests.grader.spaced import analysis_of


@pytest.mark.parametrize("name", ["dragon", "strict", "single-action", "epsilon-end", "yacc"])
def test_a_preset_keeps_its_name_however_states_are_counted(name):
    assert preset_name(read_convention({"preset": name.upper(), "first_state": "1"})) == name


def test_switches_apply_to_the_inherited_convention():
    convention = read_convention({"empty-state": "yes", "end_marker": "#"}, PRESETS["strict"])
    assert convention == Convention(accept="reduction", end_marker="#", empty_state=True)
    assert preset_name(convention) == "custom"


@pytest.mark.parametrize(
    ("data", "cause"),
    [("dragn", "Did you mean “dragon”"), ({"first_state": "2"}, "0, 1"), (["yacc"], "mapping")],
)
def test_an_unknown_convention_is_refused_with_advice(data, cause):
    with pytest.raises(InputError, match=cause):
        read_convention(data)


@pytest.mark.parametrize("written", ["#", "'#'", "“#”"])
def test_a_hash_can_be_the_end_marker(written):
    assert read_convention(Document(f"End Marker: {written}").data).end_marker == "#"


@pytest.mark.parametrize(
    ("text", "advice"), [("end_marker: # as in class", 'end_marker: "#"'), ("PRESSET: yacc", "mean “preset”")]
)
def test_a_lost_end_marker_or_a_mistyped_key_is_refused(text, advice):
    with pytest.raises(InputError, match=advice):
        read_convention(Document(text).data)


def test_a_dollar_spells_epsilon_only_as_the_end_of_the_input():
    analysis = analysis_of("S -> a", "epsilon-end")
    assert Alphabet(analysis).lookup("$") == "ε"
    with pytest.raises(InputError, match="write ε"):
        Alphabet(analysis, reaches_end=False).split("$")


def test_the_description_names_the_start_rule_and_the_end_marker():
    description = " ".join(map(str, describe_convention(analysis_of("S -> a", "yacc"))))
    assert "ends with $end" in description
    assert "$accept → S $end" in description


def test_the_switches_of_traces_leave_the_presets_name():
    switches = {"final_reduction": "yes", "ll_stack_top": "right", "lr_stack": "states"}
    convention = read_convention({"preset": "yacc", **switches})
    assert convention == PRESETS["yacc"]._replace(**switches | {"final_reduction": True})
    assert preset_name(convention) == "yacc"
