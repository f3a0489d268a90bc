"""What runs a method many times, or builds on its modes."""
