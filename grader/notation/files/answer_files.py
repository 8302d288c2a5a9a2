"""Reads an answer file: part ids mapped to text, or the bare answer to an exercise's only part."""

import re
from collections.abc import Sequence

from grader.messages import Message
from grader.notation.errors import InputError, input_error, reading
from grader.notation.files.documents import Data, Document
from grader.notation.printing import write_set

_MAPPING_SUFFIXES = (".yaml", ".yml", ".json")
_NOT_TEXT = Message("answers.not-text", "An answer is text. Put it after “|”, indented.")


def is_mapping(name: str, text: str, part_ids: Sequence[str]) -> bool:
    if len(part_ids) > 1 or name.lower().endswith(_MAPPING_SUFFIXES):
        return True
    # Such as the output of `solve`, piped or saved under any name.
    only = re.escape(part_ids[0])
    return bool(re.match(rf"""(?i)\s*(---\s+)?(\{{\s*"{only}"\s*:|['"]?{only}['"]?:[^\S\n]*[|>])""", text))


def read_answers(document: Document, part_ids: Sequence[str]) -> dict[str, str]:
    if not isinstance(document.data, dict):
        raise input_error(
            "answers.not-a-mapping",
            "The file must map part ids to answers, starting with a line such as: {part}: |",
            part=part_ids[0],
        )
    spelled = {part_id.casefold(): part_id for part_id in part_ids}
    answers = {}
    for key, value in document.data.items():
        with reading(key):
            part_id = spelled.get(key.strip().casefold(), key)
            if part_id in answers:
                raise input_error("answers.twice", "This part is answered twice. Keep one answer.")
            answers[part_id] = _as_text(value)
    return answers


def _as_text(value: Data) -> str:
    """Without the |, YAML takes lines such as "LL(1): no" for a mapping."""
    if isinstance(value, str):
        return value
    if isinstance(value, dict):
        return "".join(f"{key}: {_as_line(entry)}\n" for key, entry in value.items())
    raise InputError(_NOT_TEXT)


def _as_line(value: Data) -> str:
    if isinstance(value, str):
        return value
    members = [member for member in value if isinstance(member, str)]
    if len(members) < len(value) or (isinstance(value, dict) and any(value.values())):
        raise InputError(_NOT_TEXT)
    return write_set(members)
