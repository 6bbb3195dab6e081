"""Diploma numbers, and the ledger that records them."""
