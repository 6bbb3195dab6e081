"""Tells what a person wrote from what their mail program quoted. Lines keep their numbers."""

import re

FROM = r"from|od|nadawca|von|de|da|mittente|від|от"
DATE = r"sent|date|wysłano|wysłane|data|gesendet|datum|envoyé|enviado(?: el)?|fecha|inviato"
DATE += r"|надіслано|відправлено|дата|отправлено"
SUBJECT = r"subject|temat|betreff|objet|sujet|asunto|oggetto|тема"
_NEXT_HEADER = rf"{DATE}|{SUBJECT}|to|do|an|à|para|a|кому"
# Outlook marks no line as quoted: the earlier message simply follows its own headers.
_EARLIER_HEADERS = re.compile(rf"\*?(?:{FROM}) ?:.*\n\*?(?:{_NEXT_HEADER}) ?:", re.IGNORECASE)
_DIVIDER = re.compile(
    r"-{2,20} ?[^-]{0,30}(?:messag|mensaje|wiadomo|nachricht|повідомлення|сообщение)[^-]{0,30}-{2,20}", re.IGNORECASE
)
_WROTE = re.compile(r"(?:wrote|writes|napisał|pisze|schrieb|écrit|escribió|scritto|пише|написа).{0,200}:$", re.I)
_MOMENT = re.compile(r"[0-9]{4}.{0,30}[0-9]:[0-9]{2}")
_QUOTE_MARKS = re.compile(r"^(?:> ?)+", re.MULTILINE)


def unwrap_flowed(text: str, delete_space: bool) -> str:
    """RFC 3676: a line that ends with a space goes on in the next."""
    lines: list[list[str]] = []
    open_depth = None
    for line in text.split("\n"):
        depth = len(line) - len(line.lstrip(">"))
        content = line[depth:].removeprefix(" ")
        flows = content.endswith(" ") and content != "-- "
        if depth != open_depth:
            lines.append([">" * depth + " " * bool(depth)])
        lines[-1].append(content[:-1] if flows and delete_space else content)
        open_depth = depth if flows else None
    return "\n".join(map("".join, lines))


def own_text(text: str) -> str:
    """Without quotations, the lines that introduce them, and the signature."""
    lines = text.split("\n")
    own: list[str] = []
    for index, line in enumerate(lines):
        short = line.strip()[:300]
        with_next = "\n".join(each.strip()[:300] for each in lines[index : index + 2])
        if line == "-- " or _DIVIDER.fullmatch(short) or _EARLIER_HEADERS.match(with_next):
            break
        if short.startswith(">"):
            own.append("")
        elif _WROTE.search(short) and ("@" in short or _MOMENT.search(short) or _quote_follows(lines, index)):
            # Gmail wraps a long "On ..., Name <address> wrote:" over two lines.
            if own and not _MOMENT.search(short) and _MOMENT.search(own[-1][:300]):
                own[-1] = ""
            if not _quote_follows(lines, index):
                break
            own.append("")
        else:
            own.append(line)
    return "\n".join(own)


def _quote_follows(lines: list[str], index: int) -> bool:
    return next((line for line in lines[index + 1 : index + 5] if line.strip()), "").lstrip().startswith(">")


def unquoted(text: str) -> str:
    """Everything, as in a message that was forwarded."""
    return _QUOTE_MARKS.sub("", text)
