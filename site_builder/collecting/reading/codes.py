"""Secret codes. They are random and lie in the mailbox, so they do not depend on its password."""

import re
import secrets

from site_builder.mail.incoming import Incoming

# With no vowel or digit, a code is never a word or a callsign. Twelve of these make 51 bits.
_LETTERS = "BCDFGHJKLMNPQRSTVWXZ"
_CODE = re.compile(rf"(?<![A-Z])[{_LETTERS}]{{4}}(?:-[{_LETTERS}]{{4}}){{2}}(?![A-Z])", re.IGNORECASE | re.ASCII)


def new_code() -> str:
    return "-".join("".join(secrets.choice(_LETTERS) for _ in range(4)) for _ in range(3))


def codes_in(message: Incoming) -> list[str]:
    """The subject's first. Our letters have their code in their Message-ID too, so a reply may change the subject."""
    return [
        code.upper() for text in (message.subject, message.own_text, message.thread) for code in _CODE.findall(text)
    ]


def without_codes(text: str) -> str:
    return " ".join(_CODE.sub("", text).replace("[]", "").split())
