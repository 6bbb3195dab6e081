"""The first files of a new site or event."""

DEFAULT_LANGUAGES = "en,pl"
