"""What is being analysed and what comes out: frozen data, no I/O."""
