"""Driving xlwings' DLL from Python, as the add-in's VBA does. Windows only."""

import ctypes
import sys
from typing import Any

from pipexl.errors import PipexlError

START, STOP = 1, -1


class _Variant(ctypes.Structure):
    _fields_ = (("kind", ctypes.c_ushort * 4), ("value", ctypes.c_void_p), ("rest", ctypes.c_void_p))


def activate(dll: str, command: str, mode: int) -> Any:
    """Start a server and give its COM object, or stop it."""
    if sys.platform != "win32":
        raise PipexlError("xlwings' DLL needs Windows.")
    import pythoncom
    from win32com.client import dynamic

    pythoncom.CoInitialize()
    result = _Variant()
    if ctypes.WinDLL(dll).XLPyDLLActivateAuto(ctypes.byref(result), command.encode("mbcs"), mode):
        raise PipexlError(ctypes.wstring_at(result.value))
    if mode == STOP:
        return None
    server = dynamic.DumbDispatch(pythoncom.ObjectFromAddress(result.value, pythoncom.IID_IDispatch))
    server._FlagAsMethod("CallUDF")
    return server
