"""What a picture can show of a symbol."""

import re

_NOT_IN_XML = "[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"


def drawable(text: str) -> str:
    """One character that XML cannot hold would spoil the whole picture."""
    return re.sub(_NOT_IN_XML, "\ufffd", text)
