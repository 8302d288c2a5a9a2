"""Reads conventions, and puts them into words."""

from typing import get_args, get_type_hints

from grader.engine.analysis import Analysis
from grader.engine.grammars.convention import DRAGON, PRESETS, Convention
from grader.notation.fields import Fields, choose
from grader.notation.printing import write_rule


def read_convention(data: object, inherited: Convention = DRAGON) -> Convention:
    """A preset's name, or a mapping of switches. Without a `preset`, they apply to the inherited one."""
    if data is None:
        return inherited
    if isinstance(data, str):
        return PRESETS[choose("convention", data, PRESETS)]
    fields = Fields.of_convention(data)
    fields.allow_only(("preset", *Convention._fields))
    if fields.is_blank("end_marker"):
        raise fields.error(
            "end_marker", 'The end marker is empty. In YAML, # begins a comment, so write: end_marker: "#"'
        )
    base = PRESETS[fields.choice("preset", PRESETS)] if fields.get("preset") else inherited
    switches = base._asdict()
    for name, allowed in get_type_hints(Convention).items():
        if allowed is bool:
            switches[name] = fields.flag(name, switches[name])
        else:
            values = {str(value): value for value in get_args(allowed)}
            switches[name] = values[fields.choice(name, values, str(switches[name]))]
    return Convention(**switches)


def preset_name(convention: Convention) -> str:
    """The preset that it follows, however it counts states and writes traces."""
    plain = Convention(convention.accept, convention.table_shape, convention.end_marker)
    return next((name for name, preset in PRESETS.items() if preset == plain), "custom")


def describe_convention(analysis: Analysis) -> list[str]:
    convention, end = analysis.convention, analysis.terminals.end
    start_rule = write_rule(analysis.augmented_rules[0])
    accept = {
        "at-end": f"The parser accepts on {end} only, also in LR(0), so accepting does not clash with a shift.",
        "reduction": f"In LR(0), accepting is a reduction by {start_rule} like any other: "
        "it clashes with any shift or reduction in its state.",
        "shift-end": f"The start rule is {start_rule}: the end marker is shifted, and the state after it accepts.",
    }
    sentences = [f"The input ends with {end}.", accept[convention.accept]]
    if convention.empty_state:
        sentences.append("The empty item set counts as a state.")
    return sentences


def describe_ll_stack(analysis: Analysis) -> str:
    return f"The top of the stack is on the {analysis.convention.ll_stack_top}."


def describe_lr_stack(analysis: Analysis) -> str:
    entries = {"symbols": "symbols", "states": "states", "both": "states and symbols in turn"}
    return f"The stack shows {entries[analysis.convention.lr_stack]}, with its top on the right."


def describe_final_reduction(analysis: Analysis) -> str:
    start_rule = write_rule(analysis.augmented_rules[0])
    if analysis.convention.final_reduction:
        return f"The parser reduces by {start_rule}, in a step of its own, before it accepts."
    return f"The parser accepts without a step that reduces by {start_rule}."
