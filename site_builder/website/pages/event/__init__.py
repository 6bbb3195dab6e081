"""The data behind an event's own pages."""
