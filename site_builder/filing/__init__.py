"""The one step that stores a log, whichever way it came. It knows nothing of GitHub or mail."""
