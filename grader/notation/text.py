"""Bytes to text, and the spellings that every reader shares."""

import codecs
import re
import unicodedata

from grader.messages import quoted
from grader.notation.errors import input_error, reading

MAX_BYTES = 2_000_000

EPSILON = "ε"
EPSILON_SPELLINGS = ("ε", "ϵ", "ɛ", "λ", "eps", "epsilon", "lambda", "%empty", "''", '""')
ARROW = "--->|-->|->|—>|→|⟶|::=|==>|=>|⇒"
SPACES = "\u00a0\u2002\u2003\u2007\u2009\u200a\u202f\u3000"

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_COMMENT = rb"(?m)^(?:#+ |//)[^\r\n]*|^/\*(?:[^*/]|\*(?!/)|/(?!\*))*+\*/"
# Quotes, the bullet, dashes, the non-breaking space and the middle dot are shared. But inside a word, the same
# byte may be a letter of a Mac or DOS code page.
_DEPENDS_ON_CODE_PAGE = (
    rb"[^\x00-\x7f\x91-\x97\xa0\xb7]"
    rb"|(?<=[A-Za-z][a-z])[\x80-\xff][a-z]|(?<=[A-Za-z])[\x80-\xff][a-z]{2}|(?<=[a-z]{3})[\x97\xb7]"
)
_PLAIN_FORMS = str.maketrans(
    dict.fromkeys("’‘′´ʹʼ\uf0a2", "'")
    | dict.fromkeys("“”", '"')
    | dict.fromkeys(SPACES, " ")
    | dict.fromkeys("➔➜➝➞⭢⟹🡪🡒\uf0ae\uf0e0", "→")  # U+F0xx is the Symbol and Wingdings fonts of slides
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060\u00ad", "")
    | {chr(0xFEE0 + code): chr(code) for code in range(0x21, 0x7F)}  # full-width, from East Asian keyboards
    | {"″": "''", "‴": "'''", "−": "-", "–": "-", "‑": "-", "∗": "*", "∣": "|", "⩴": "::=", "∷": "::"}
    | {"\uf065": "ε", "\uf06c": "λ", "\uf07c": "|", "\uf0b7": "•", "ℎ": "h", "\r": "\n"}
)
_PLAIN_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_MATH_LETTER = re.compile("[\U0001d400-\U0001d7ff]")  # what an equation editor makes of S and ε
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f\x7f\ud800-\udfff]")


def decode(data: bytes, encoding: str | None = None) -> str:
    """A file that shows its encoding is read in that. `encoding` is for the others: a code page is never guessed."""
    if len(data) > MAX_BYTES:
        raise input_error("file.too-large", "The file is over the limit of {limit:,} bytes.", limit=MAX_BYTES)
    if encoding is not None:
        _check_encoding(encoding)
    if marked := next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None):
        text = _decoded(data, marked)
    elif b"\0" in data:
        text = _unmarked_utf16(data) or _decoded(data, encoding or "latin-1")
    else:
        try:
            text = data.decode()
        except UnicodeDecodeError:
            named = encoding or _declared_encoding(data)
            text = _decoded(data, named) if named else _in_any_code_page(data)
    if "\0" in text:
        raise input_error(
            "text.not-plain", "This is not plain text. Save the file as plain text in UTF-8.", line=1
        )
    return text.removeprefix("\ufeff")


def _check_encoding(name: str) -> None:
    try:
        "a".encode(name)
        is_for_files = not re.search("escape|idna|punycode", codecs.lookup(name).name)
    except (LookupError, ValueError):
        is_for_files = False
    if not is_for_files:
        raise input_error(
            "text.unknown-encoding",
            "There is no encoding {name}. Try cp1252, cp1250 or mac-roman.",
            name=quoted(name),
        )


def _declared_encoding(data: bytes) -> str | None:
    declaration = re.match(rb"""<\?xml[^>]{0,80}encoding=["']([\w-]+)""", data)
    if declaration is None:
        return None
    with reading(line=1):
        _check_encoding(name := declaration[1].decode())
    return name


def _decoded(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = line_count(data[: error.start].decode(encoding, "replace"))
        raise input_error(
            "text.other-encoding",
            "This is not {encoding} text. Save the file as UTF-8.",
            encoding=encoding.upper(),
            line=line,
        ) from None


def _unmarked_utf16(data: bytes) -> str | None:
    """The zero halves of its ASCII characters show the byte order."""
    even, odd = data[::2].count(0), data[1::2].count(0)
    try:
        text = data.decode("utf-16-be" if even > odd else "utf-16-le")
    except UnicodeDecodeError:
        return None
    return text if 4 * abs(even - odd) >= len(text) and not _CONTROL.search(text) else None


def _in_any_code_page(data: bytes) -> str:
    """Text that needs no guess: beyond ASCII, it has only comments and the marks that Windows code pages share."""
    data = re.sub(_COMMENT, lambda comment: re.sub(rb"[\x80-\xff]", b"?", comment[0]), data)
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        first_fault = error.start
    if doubtful := re.compile(_DEPENDS_ON_CODE_PAGE).search(data):
        raise input_error(
            "text.not-utf-8",
            "This is not UTF-8 text. Save the file as UTF-8, or name its code page, as in: --encoding cp1252",
            line=line_count(data[: max(first_fault, doubtful.start())].decode("latin-1")),
        )
    return data.decode("cp1252")


def line_count(text: str) -> int:
    return text.count("\n") + text.count("\r") - text.count("\r\n") + 1


def normalise(text: str) -> str:
    """Undoes what word processors do to primes, quotes, dashes, spaces and line ends."""
    return plain_digits(with_plain_forms(text))


def plain_digits(text: str) -> str:
    return text.translate(_PLAIN_DIGITS)


def with_plain_forms(text: str) -> str:
    plain = unicodedata.normalize("NFC", text).replace("\r\n", "\n").translate(_PLAIN_FORMS)
    plain = _MATH_LETTER.sub(lambda letter: unicodedata.normalize("NFKC", letter[0]), plain)
    if control := _CONTROL.search(plain):
        raise input_error(
            "text.invisible-character",
            "There is an invisible character here (U+{number}). Delete it.",
            number=format(ord(control[0]), "04X"),
            line=plain.count("\n", 0, control.start()) + 1,
        )
    return plain
