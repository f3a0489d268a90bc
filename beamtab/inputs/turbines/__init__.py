"""Wind-turbine files, a module for each format."""
