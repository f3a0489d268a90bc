"""Columns, the rules that make them, and their common factors. No method is known here."""
