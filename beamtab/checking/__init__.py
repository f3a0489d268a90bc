"""Someone's table against a worksheet; the golden tables."""
