"""Every worksheet function as an xlwings UDF.

The pipexl add-in calls these. With the ordinary xlwings add-in, put ``pipexl.excel.udfs`` under
"UDF Modules" and press "Import Functions".
"""

import inspect
from collections.abc import Callable
from typing import cast

import xlwings as xw

from pipexl.excel import wire
from pipexl.functions import WorksheetFunction, registry


def _udf(function: WorksheetFunction) -> Callable[..., object]:
    def udf(*arguments: object) -> object:
        return wire.call(function, *arguments)

    kind, required = inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.empty
    parameters = [
        inspect.Parameter(each.name, kind, default=None if each.default else required)
        for each in function.parameters
    ]
    udf.__dict__["__signature__"] = inspect.Signature(parameters)
    udf.__name__ = udf.__qualname__ = function.name
    udf.__doc__ = function.summary
    udf.__annotations__ = {}  # xlwings would take them for converters

    decorated: Callable[..., object] = xw.ret("raw")(udf)
    for each in function.parameters:
        decorated = xw.arg(each.name, "raw", doc=each.help)(decorated)
    return cast(Callable[..., object], xw.func(category="pipexl")(decorated))


globals().update({name: _udf(function) for name, function in registry().items()})
