"""Standard pipes, materials, fittings and fluids: data files and their look-ups. Values are in SI."""
