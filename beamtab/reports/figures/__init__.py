"""Pictures, each drawn on a matplotlib Figure that it is handed."""
