"""Networks as tables of cells: reading them, writing them and showing their results."""
