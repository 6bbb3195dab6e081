"""The most that a site's settings, stories, pictures and changes may hold. All are far above what a club needs."""

TOML_BYTES = 2_000_000
"""Of one file. It holds about 15,000 corrections."""
TITLE_CHARACTERS = 2_000
TEXT_CHARACTERS = 20_000
"""Of any other text in the settings, in each language."""
NESTING = 40
"""Lists and tables inside each other, in a file or a change."""
STORY_BYTES = 2_000_000
"""Of one Markdown file."""
PICTURE_PIXELS = 178_000_000
"""A4 at 1200 dpi has 139 million. Pillow opens no picture of more than 178,956,970."""
PICTURE_BYTES = 25_000_000
"""Of a picture that comes with a change."""
CHANGE_BYTES = 100_000_000
"""With the pictures that it holds."""
CHANGE_STEPS = 10_000
"""For one file."""
CHANGE_REQUESTS = 200
"""Removals of uploads, or renumberings, for one event. Each reads the event's logs or numbers."""
