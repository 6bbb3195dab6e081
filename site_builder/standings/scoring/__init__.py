"""Scoring. Python lays out rules and logs as tables; the files in sql/ compute every status, point and award."""
