"""What the papers printed, against the program."""
