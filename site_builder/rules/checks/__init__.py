"""Finds rules that are well formed but cannot do what was meant."""
