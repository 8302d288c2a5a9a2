"""Templates and style sheets keep to lines that can be read, which ruff checks only for Python."""

from pathlib import Path

import pytest

import courses

ROOT = Path(courses.__file__).parent
LONGEST_LINE = 200


@pytest.mark.parametrize("pattern", ["templates/**/*.*", "**/*.css"])
def test_no_line_is_over_200_characters(pattern):
    files = sorted(ROOT.glob(pattern))
    too_long = [
        f"{path.relative_to(ROOT)}:{number}"
        for path in files
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1)
        if len(line) > LONGEST_LINE
    ]
    assert files
    assert too_long == []
