"""Why a typed line is not valid TOML, in the words of the person who typed it."""

import re

_TEXT = re.compile(r""""(?:\\.|[^"\\])*"|'[^']*'|(#.*)""")
_DASHES = "‐‑‒–—―−"
_VALUE = r"(?:=|[\[,])\s*"
_AS_DATE = "write a date that exists, year first, like 2025-04-12"

# Tried in order: a pattern, the cause, in which {0} is the pattern's first group, and the fix.
_IN_THE_LINE = (
    (r"^(<{7}|={7}|>{7})", "these are marks of a merge conflict", "keep one version and delete the marks"),
    (r"^\s*(```|~~~)", "{0} was copied from around an example", "delete this line, and the same marks at the end"),
    (
        r"""^[^"'#]*(?:"[^"]*"[^"'#]*)*?[=\[,]\s*(?:[“”„‘’«»]|"[^"]*[“”][^"]*$)""",
        "a text has a word processor's curly quotes around it",
        'use straight quotes like "this"',
    ),
    (r"^[^\"'#]*[\xa0\u200b\u202f\ufeff]", "there is an invisible character here", "type the line again"),
    (r"""=\s*"[^"]*\\[^"\\]""", "a \\ in quotes has a special meaning", "write / in place of \\"),
    (r"=\s*(#[0-9A-Fa-f]{3,6})\b", "{0} has no quotes, so its # starts a comment", 'write it like "#1d4e89"'),
)
# These see the line without its comment, and with every text as "".
_OUTSIDE_TEXTS = (
    (r"^\s*(//|;|/\*|--)", "a comment cannot start with {0}", "start it with #"),
    (
        r"^\s*(?:\[\[[^\]]*\]?|\[[^\[\]]*(?:\]\])?)\s*$",
        "the brackets of this heading do not match",
        "write it like [contacts] or [[points]]",
    ),
    (r"^\s*\[+[^\]=,\"]+\]+\s*\w", "a heading must stand alone on its line", "start a new line after it"),
    (r"^\s*([\w-]+)\s*:", "'{0}' has a colon after it", "write = between a key and its value"),
    (
        r"^\s*\[*\s*([\w.-]*(?:[^\x00-\x7f]|/| +[\w])[\w ./-]*?)\s*(?:=|\]+\s*$)",
        "the name '{0}' has a space or a special character",
        "use only a to z, digits and _, or put the name in quotes",
    ),
    (r"=\s*$", "there is no value after =", "write the value on the same line, or delete the line"),
    (r'""\s*""', "a comma is missing between two texts", 'write a list like ["a", "b"]'),
    (r'^[^\[{]*=\s*""\s*,\s*""', "several values need square brackets", 'write a list like ["a", "b"]'),
    (r'""\s*;', "a semicolon cannot separate or end values", 'use commas in a list, like ["a", "b"]'),
    (
        r'""\s*[\w-]+\s*=',
        "a second key follows the text",
        "put each key on its own line, or a comma between them inside { }",
    ),
    (
        r"""^[^"']*(?:""[\s,\]}]+[^"']*)*?""(?:\s*[^\s,\]}=].*["']|["'])""",
        "a quote inside the text ends it too early",
        'write each inner quote as \\", like "The \\"Big\\" award", or use curly ones inside: “Big”',
    ),
    (r"""^(?:[^"']|"")*["'](?!")""", "a text lacks one of its quotes", 'put one at each end, like "this"'),
    (
        _VALUE + r"\d{4}-\d\d-\d\d\s*(?:[-–—]|\.\.|to)\s*\d",
        "this is a range of dates, but the key takes one date",
        "write start and end on lines of their own, like start = 2025-04-12",
    ),
    (
        rf"\d\s*([{_DASHES}])\s*\d",
        "the date or number has a long dash ({0}) in place of a hyphen",
        "type it again with -, like 2025-04-12",
    ),
    (rf"([{_DASHES}])\s*\d", "the number has a long dash ({0}) in place of a minus", "type it again with -, like -2"),
    (
        r"\d:\d\d(?::\d\d)?\s*([A-Y]{2,4}|[ap]m)\b",
        "a time cannot have '{0}' after it",
        "write it like 2025-04-12T18:00:00",
    ),
    (
        r"\d{4}-\d\d-\d\d[T ]+(?:\d:|\d\d[:.]?\d\d(?![:\d]))",
        "the time is not complete",
        "write a time with its seconds, like 2025-04-12T18:00:00",
    ),
    (r"\d{4}-\d\d-\d\d[T ]24:", "there is no hour 24", "write the date alone, which includes its whole day"),
    (r"=\s*(\d{4}-(?:\d-\d\d?|\d\d-\d))\b", "the month and the day of {0} need two digits each", _AS_DATE),
    (r"=\s*(\d+ ?[./-] ?\d+ ?[./-] ?\d+|\d\d? [^\W\d]+ \d{4})", "{0} cannot be read as a date", _AS_DATE),
    (
        r"=\s*(\d{1,3},\d{3})\b",
        "the number {0} has a comma",
        "write a thousand as 1000, and a decimal number with a point, like 0.5",
    ),
    (
        r"=\s*(\d+,\d+)",
        "the number {0} has a comma",
        "write a decimal number with a point, like 0.5, or a list like [1, 2]",
    ),
    (
        _VALUE + r"(\d{1,3}[ ,']0\d\d|\d{1,3}(?: \d{3})+)\b",
        "the digits of {0} are set apart",
        "write them together, like 1000",
    ),
    (_VALUE + r"(\d+ ?c?m|\d[A-Z]{1,2}\d\w+)\s*(?:[,\]]|$)", "{0} has no quotes", 'put text in quotes, like "40m"'),
    (
        r"=\s*[\w.-]+\s+[\w-]+\s*=",
        "there are two keys in a row",
        "put each key on its own line, or a comma between them inside { }",
    ),
    (
        r"=\s*[-+]?\d[\d.]*\s*([^\W\d_][\w.]*|%)",
        "the number has '{0}' after it",
        "write the number alone, with no unit, like 30",
    ),
    (r"=\s*([x×]\s*\d+)\s*$", "{0} is not a number", "write the number alone, like 2"),
    (_VALUE + r"(0\d+|\.\d+|\d+\.)\s*(?:[,\]}]|$)", "a number cannot be written as {0}", "write it like 5 or 0.5"),
    (r"(?i)=\s*(true|false|yes|no)\s*$", "'{0}' is not understood", "write true or false, in small letters"),
    (r"=\s*[^\W\d]|=\s*\[(?:.*,)?\s*[^\W\d][^=]*$", "a text has no quotes", 'put text in quotes, like "this"'),
    (r"^[^\[{]*=[^\[{]*([,;])\s*$", "the line ends with '{0}'", "delete it"),
    (r",\s*\}", "there is a comma before }}", "delete it"),
    (r"\{[^}]*$", "a {{ is not closed on its line", "write all of { ... } on one line"),
    (
        r"^\s*[^\W\d][^=\"\[\]]*$",
        "this line is neither a key with a value nor a heading",
        "write it like name = value, or start it with # if it is a note",
    ),
)


def syntax_fault(lines: list[str], line: int, message: str) -> tuple[int, str, str]:
    """The line, cause and fix for the parser's message about a line."""
    typed = lines[line - 1][:1000]
    for text, faults in ((typed, _IN_THE_LINE), (_without_texts(typed), _OUTSIDE_TEXTS)):
        for pattern, cause, fix in faults:
            if match := re.search(pattern, text):
                return line, cause.format(*match.groups()), fix
    if re.match("Unclosed array|Invalid value", message) and (opened := _open_list_above(lines, line)):
        if typed.lstrip().startswith(('"', "{")):
            return line, "a comma is missing before this line", "end each line of a list with a comma"
        return opened, "the list that starts here is not closed", "add ] after its last value"
    cause = f"this is not valid TOML ({message.split(' (at ')[0].lower()})"
    return line, cause, "check the quotes, commas and brackets here and on the line before"


def _without_texts(line: str) -> str:
    return _TEXT.sub(lambda match: "" if match[1] else '""', line)


def _open_list_above(lines: list[str], line: int) -> int | None:
    opened: list[int] = []
    for number, text in enumerate(lines[:line], 1):
        for bracket in re.findall(r"[\[\]]", _without_texts(text)):
            opened = [*opened, number] if bracket == "[" else opened[:-1]
        if number == line - 1 and opened:
            break
    return opened[-1] if opened else None
