"""The keys of a case file."""
