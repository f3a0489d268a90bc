"""Wind-turbine files, a module for each format.

A format's `read(file, part)` turns a TextFile into an Imported: the keys of an ordinary case, in
SI units. `formats` knows a file by its content, and `joining` puts those keys into a case.
"""
