"""The bytes of a change's pictures: given inside it, or attached to it."""

import base64
import io
import re
from collections.abc import Sequence
from typing import NamedTuple

from site_builder.changes.form import Entry
from site_builder.problems import stop

MOST_BYTES = 25_000_000
_ENDING = re.compile(r"\.(jpe?g|png|webp|gif|pdf)$")


class Attachment(NamedTuple):
    name: str
    data: bytes


def _stem(name: str) -> str:
    """What is left of a name after an upload has dropped its ending and changed its spaces."""
    return "".join(filter(str.isalnum, _ENDING.sub("", name.lower())))


def _attached(entry: Entry, attachments: Sequence[Attachment], alone: bool) -> bytes:
    name = str(entry.value["attached"])
    by_size = [each for each in attachments if len(each.data) == entry.value.get("bytes")]
    by_name = [each for each in attachments if _stem(each.name) == _stem(name)]
    for found in (by_size, by_name, attachments if alone else ()):
        if len({each.data for each in found}) == 1:
            return found[0].data
    raise stop(entry.path, 1, f"the picture '{name}' did not come with the change", "attach it, and send it again")


def _is_picture(data: bytes, path: str) -> bool:
    from PIL import Image

    if path.lower().endswith(".pdf"):
        return b"%PDF-" in data[:1024]
    try:
        with Image.open(io.BytesIO(data), formats=("JPEG", "PNG", "WEBP", "GIF")) as image:
            image.thumbnail((64, 64))  # reads it to its end
    except (OSError, ValueError, SyntaxError, EOFError, Image.DecompressionBombError):
        return False
    return True


def picture_bytes(entry: Entry, attachments: Sequence[Attachment], alone: bool) -> bytes:
    """`alone`: the change has no other picture, so a single attachment is this one, whatever its name."""
    if isinstance(entry.value, dict) and "attached" in entry.value:
        data = _attached(entry, attachments, alone)
    else:
        try:
            data = base64.b64decode(entry.value["base64"])
        except (TypeError, KeyError, ValueError):
            fix = 'write it like {"attached": "art.jpg"} or {"base64": "..."}'
            raise stop(entry.path, 1, "the change does not give this picture", fix) from None
    if len(data) > MOST_BYTES:
        cause = f"this picture is larger than {MOST_BYTES // 1_000_000} MB"
        raise stop(entry.path, 1, cause, "save it as a JPEG file, about 3500 pixels wide")
    if not _is_picture(data, entry.path):
        raise stop(entry.path, 1, "this is not a picture that can be read", "save it again as a JPEG or PNG file")
    return data
