"""Everything in the output but the diplomas and the CSV files."""
