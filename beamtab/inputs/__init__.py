"""Case files, property tables, units and formulas, read into the model."""
