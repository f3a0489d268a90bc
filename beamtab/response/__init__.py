"""Response to loads: static, transient and harmonic."""
