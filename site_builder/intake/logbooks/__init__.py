"""Logs that lie in online logbooks or behind a shared link. It knows nothing of git, GitHub or mail."""
