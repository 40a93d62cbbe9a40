import math


def same_cells(ours, theirs, rel=1e-9):
    """Whether two cells, or two ranges of one shape, agree."""
    if isinstance(ours, list) and isinstance(theirs, list):
        return len(ours) == len(theirs) and all(
            same_cells(a, b, rel) for a, b in zip(ours, theirs, strict=True)
        )
    if isinstance(ours, float) and isinstance(theirs, float):
        return math.isclose(ours, theirs, rel_tol=rel, abs_tol=1e-12)
    return ours == theirs
