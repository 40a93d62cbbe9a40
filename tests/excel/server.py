"""The far side of the add-in's two Declare lines.

On Windows they reach the real DLL, which starts a real COM server. Elsewhere xlwings' real server class
runs in this process, with pywin32 stubbed.
"""

import atexit
import ctypes
import datetime
import os
import signal
import sys
import threading
import uuid
from functools import cache
from unittest import mock

from pipexl.errors import PipexlError
from pipexl.excel import dll
from pipexl.excel.server import call_udf

ON_WINDOWS = sys.platform == "win32"
PYWIN32 = (
    "pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone win32com "
    "win32com.client win32com.server win32com.server.dispatcher win32com.server.policy win32com.server.util"
)


@cache
def windows_xlwings():
    """xlwings with its Windows-only parts loaded: `udfs`, `com_server` and working decorators."""
    import xlwings as xw

    if not ON_WINDOWS:
        stubs = {name: mock.MagicMock(name=name) for name in PYWIN32.split()}
        for name, stub in stubs.items():
            if "." in name:
                setattr(stubs[name.rpartition(".")[0]], name.rpartition(".")[2], stub)
        stubs["pywintypes"].TimeType = datetime.datetime
        stubs["pywintypes"].com_error = type("com_error", (Exception,), {})
        stubs["pythoncom"].__file__ = "stub"
        stubs["win32com.server.util"].unwrap.side_effect = ValueError
        for name in ("CDispatch", "CoClassBaseClass", "DispatchBaseClass"):
            setattr(stubs["win32com.client"], name, type(name, (), {}))
        sys.modules.update(stubs)
        with mock.patch.multiple(
            ctypes, create=True, oledll=mock.DEFAULT, windll=mock.DEFAULT, PyDLL=mock.DEFAULT
        ):
            from xlwings import _xlwindows, udfs
        atexit.unregister(_xlwindows.cleanup)
        xw.engines.add(xw.Engine(impl=_xlwindows.engine))
        xw.engines.active = xw.engines["excel"]
        xw.func, xw.arg, xw.ret = udfs.xlfunc, udfs.xlarg, udfs.xlret
        for name in (
            "pipexl.excel.udfs",
            "pipexl.excel.dialogue",
        ):  # imported while the decorators did nothing
            sys.modules.pop(name, None)
    import xlwings.com_server
    import xlwings.udfs

    return xw


class RealDll:
    def __init__(self):
        self.path, self.running = None, {}
        self.session = (
            f" {uuid.uuid4()}"  # the DLL remembers command lines, where a new Excel would load it afresh
        )

    def load(self, path):
        try:
            self.path = ctypes.WinDLL(path)._name
        except OSError:
            return False
        return True

    def start(self, command):
        self.running[command] = server = dll.activate(self.path, command + self.session, dll.START)
        return server

    def stop(self, command):
        self.running.pop(command, None)
        dll.activate(self.path, command + self.session, dll.STOP)

    def kill(self):
        ended = self.watch()
        for pid in self._pids():
            os.kill(pid, signal.SIGTERM)
        assert all(has_ended() for has_ended in ended)

    def kill_during_the_next_call(self):
        ended = self.watch()
        for pid in self._pids():
            threading.Timer(0.1, os.kill, (pid, signal.SIGTERM)).start()
        return ended

    def watch(self):
        """For each server, a function that waits a while and says whether its process has ended."""
        import win32api
        import win32event

        processes = [win32api.OpenProcess(0x100000, False, pid) for pid in self._pids()]
        return [
            lambda process=process: win32event.WaitForSingleObject(process, 20_000) == 0
            for process in processes
        ]

    def _pids(self):
        for server in self.running.values():
            server._FlagAsMethod("Eval", "Var")
        return [server.Var(server.Eval("__import__('os').getpid()")) for server in self.running.values()]


class SimulatedDll:
    def __init__(self):
        self.running = {}

    def load(self, path):
        return os.path.isdir(path.rpartition("\\")[0])  # noqa: PTH112

    def start(self, command):
        if not os.path.exists(command.split('"')[1]):  # noqa: PTH110
            raise PipexlError("Could not create Python process.")
        com_server = windows_xlwings().com_server
        com_server.call_udf = call_udf  # as the real server does on starting
        self.running[command] = server = com_server.XLPython()
        return server

    def stop(self, command):
        self.running.pop(command, None)

    def kill(self):
        for server in self.running.values():
            server.CallUDF = mock.Mock(side_effect=OSError("The RPC server is unavailable."))

    def kill_during_the_next_call(self):
        self.kill()
        return self.watch()

    def watch(self):
        return [lambda command=command: command not in self.running for command in self.running]


Dll = RealDll if ON_WINDOWS else SimulatedDll
