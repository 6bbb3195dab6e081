"""Applies an organiser's change to the site's settings, stories and pictures. It knows nothing of how one arrives."""
