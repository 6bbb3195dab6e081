"""Plumbing that knows nothing of radio or awards."""
