"""The first files of a new site or event."""
