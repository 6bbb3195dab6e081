"""Renders a template once for many pages, where it only prints the values that differ between them."""

from collections.abc import Callable

Render = Callable[..., str]
Prepare = Callable[..., Render]
"""`fill_in` or `render_each_time`. Both give a function with the same arguments and the same result as `render`."""

# No template or organiser's text holds these, and neither escaping nor quoting changes them.
CALLSIGN = "CALLSIGN-5F0C1B7E"
HTML = "HTML-5F0C1B7E"
NUMBER = 7_355_608_194_002_711


def fill_in(render: Render, *placeholders: object) -> Render:
    """Calls `render` once, with a placeholder for each argument, and turns the result into a format string."""
    form = str(render(*placeholders)).replace("{", "{{").replace("}", "}}")
    for index, placeholder in enumerate(placeholders):
        form = form.replace(str(placeholder), f"{{{index}}}")
    return form.format


def render_each_time(render: Render, *placeholders: object) -> Render:
    """For a site's own templates, which may do anything with a callsign or a number, and so need the real ones."""
    return render
