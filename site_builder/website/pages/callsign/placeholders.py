"""Renders a template once for many pages, where it only prints the values that differ between them."""

import re
from collections.abc import Callable
from operator import itemgetter

Render = Callable[..., str]
Prepare = Callable[..., Render]
"""`fill_in` or `render_each_time`. Both give a function with the same arguments and the same result as `render`."""

# No template or organiser's text holds these, and neither escaping nor quoting changes them.
CALLSIGN = "CALLSIGN-5F0C1B7E"
HTML = "HTML-5F0C1B7E"
NUMBER = 7_355_608_194_002_711


def fill_in(render: Render, *placeholders: object) -> Render:
    """Calls `render` once, with a placeholder for each argument, and cuts the result at those."""
    marks = [str(placeholder) for placeholder in placeholders]
    text = str(render(*placeholders))
    pieces = re.split(f"({'|'.join(marks)})", text) if marks else [text]
    if len(pieces) == 1:
        return lambda *values: text
    texts = pieces[::2]
    if len(marks) == 1:
        return lambda value: str(value).join(texts)
    # Each piece is either a text, or the place of an argument after the texts.
    pick = itemgetter(*[len(texts) + marks.index(piece) if at % 2 else at // 2 for at, piece in enumerate(pieces)])
    return lambda *values: "".join(pick([*texts, *map(str, values)]))


def render_each_time(render: Render, *placeholders: object) -> Render:
    """Keeps `render` as it is, since a site's own templates may do anything with a callsign or a number."""
    return render
