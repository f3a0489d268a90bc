"""Rigid links, springs and point masses: Howe's differences, and Vatz's lumped parameters."""
