"""From rules and logs to points, awards and diploma numbers, and what of them may be published."""
