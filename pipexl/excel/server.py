"""The process that the add-in starts: ``pythonw -I -m pipexl.excel.server CLSID N``.

N only makes each command line new, since xlwings' DLL keeps one server for each that it has seen.
"""

import os
import sys
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from importlib import import_module
from typing import Any

UDF_MODULE = "pipexl.excel.udfs"


def call_udf(module: str, name: str, arguments: Sequence[object], *_: object) -> Any:
    """Stands in for xlwings' own, which converts every argument and looks at the module's file on each call.

    pipexl's functions take raw values, so that would be most of a cell's time.
    """
    return _function(module, name)(*arguments)


@lru_cache(maxsize=256)
def _function(module: str, name: str) -> Callable[..., Any]:
    if module == UDF_MODULE:  # without loading the topics of the others
        from pipexl.excel import wire
        from pipexl.functions import find

        if function := find(name):
            return partial(wire.call, function)
    found: Callable[..., Any] = getattr(import_module(module), name)
    return found


if __name__ == "__main__":
    os.chdir(sys.prefix)  # Excel's working folder may be a workbook's: neither hold it nor load from it
    from xlwings import com_server

    com_server.call_udf = call_udf
    com_server.serve(sys.argv[1])
