"""Catalogues for the language "xx"."""

import json
import re
import subprocess

from grader.messages import catalogues
from tests.grader.messages.source import templates
from tests.programs import require

# Romanian's rule, which has a third form from 20 on.
HEADER = r"""msgid ""
msgstr "Content-Type: text/plain; charset=UTF-8\n"
"Plural-Forms: nplurals=3; plural=n==1 ? 0 : n==0 || (n%100>0 && n%100<20) ? 1 : 2;\n"
"""


def shouted(template):
    """The pseudo-language is English in capitals, with notation and placeholders as they are."""
    return re.sub(r"(`[^`]*`|\{\w+[^{}]*\})|[a-z]+", lambda match: match[1] or match[0].upper(), template)


def install_catalogue(tmp_path, monkeypatch, entries):
    """Each entry is a code, the English forms, and the translated ones."""
    lines = [HEADER]
    for code, english, translated in entries:
        keys = ["msgstr"] if len(english) == 1 else [f"msgstr[{form}]" for form in range(3)]
        pairs = [("msgctxt", code), *zip(("msgid", "msgid_plural"), english, strict=False)]
        pairs += zip(keys, [*translated, translated[-1]], strict=False)
        lines += [f"{key} {json.dumps(text, ensure_ascii=False)}" for key, text in pairs]
    (folder := tmp_path / "xx" / "LC_MESSAGES").mkdir(parents=True)
    command = [require("msgfmt"), "-", "-o", folder / "parsegrade.mo"]
    subprocess.run(command, input="\n".join(lines).encode(), check=True)
    monkeypatch.setattr(catalogues, "FOLDER", str(tmp_path))


def install_pseudo_language(tmp_path, monkeypatch):
    entries = ((code, forms, [shouted(form) for form in forms]) for code, forms in templates().items())
    install_catalogue(tmp_path, monkeypatch, entries)
