"""Pure physics: SI units, arrays in and out, no parsing and no I/O.

Arrays are one-dimensional, with one element per case or a single element that all cases share.
Impossible cases raise `PhysicsError` with a mask, so that a caller can set them aside and try the rest.
"""
