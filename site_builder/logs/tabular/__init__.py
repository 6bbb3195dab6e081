"""Logs in rows and columns: typed tables, CSV files and spreadsheets."""
