"""Results as pages: a Report, and a writer for each format."""
