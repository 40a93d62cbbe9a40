"""Finding out why the add-in does not work. Each check gives its faults, each with a cure."""

import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from importlib import metadata
from pathlib import Path

from pipexl.errors import PipexlError
from pipexl.excel import dll, policies
from pipexl.excel.installation import addin_path
from pipexl.excel.policies import Fault
from pipexl.excel.runtime import Runtime
from pipexl.version import __version__

_REINSTALL = "Close Excel and run install.cmd again."
_REBUILD = "Close Excel, run uninstall.cmd and then install.cmd."
_LAMINAR_CALL = ("FFACTOR", (1000.0, 0.0, None), 64 / 1000)


def examine() -> Iterator[tuple[str, list[Fault]]]:
    """Run every check that applies here, and give each one's name and faults."""
    checks: dict[str, Callable[[], Iterator[Fault]]] = {"Calculation": calculation}
    if sys.platform == "win32":
        addin = addin_path()
        checks |= {
            "pywin32": pywin32,
            "pywin32's cache": partial(gen_py_cache, Path(tempfile.gettempdir(), "gen_py")),
            "Add-in file": partial(addin_file, addin),
            "Add-in's link to Python": partial(_with_runtime, addin, link),
            "Excel's edition": partial(policies.store_excel, policies.read_key),
            "Microsoft Defender": partial(policies.defender, policies.read_key),
            "Macro policy": partial(policies.macro_policy, policies.read_key),
            "A call through the DLL": partial(_with_runtime, addin, round_trip),
        }
    for name, check in checks.items():
        try:
            yield name, list(check())
        except Exception as error:  # a broken environment can fail in any way, and the rest must still run
            yield name, [Fault(f"{type(error).__name__}: {error}", _REBUILD)]


def calculation() -> Iterator[Fault]:
    """The functions load and give a known answer."""
    from pipexl.functions import call

    name, arguments, expected = _LAMINAR_CALL
    yield from _compare(call(name, *arguments), expected)


def pywin32() -> Iterator[Fault]:
    """pywin32 imports, in a fresh process like the server's."""
    command = [sys.executable, "-I", "-c", "import pythoncom, win32api, win32event"]
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace")
    if done.returncode:
        cause = done.stderr.strip().rpartition("\n")[2]
        yield Fault(f"pywin32 is broken: {cause}", f"{_REBUILD} Remove any pywintypes3*.dll from System32.")


def gen_py_cache(cache: Path) -> Iterator[Fault]:
    """Disk clean-up can empty the cache's folders and leave them standing, which pywin32 cannot cope with."""
    for folder in cache.glob("*/*-*x*x*x*"):
        if folder.is_dir() and not (folder / "__init__.py").exists():
            yield Fault(
                "pywin32's gen_py cache is corrupt.", f"Delete the folder {cache}. It is rebuilt as needed."
            )
            return


def addin_file(addin: Path) -> Iterator[Fault]:
    """The add-in is there, and Windows does not take it for a download."""
    if not addin.exists():
        yield Fault(
            f"{addin} is missing.",
            f"{_REINSTALL} If it vanishes again, antivirus software is taking it: restore it from quarantine "
            "and have it allowed.",
        )
        return
    zone = Path(f"{addin}:Zone.Identifier")
    if zone.exists() and re.search(r"ZoneId=[34]", zone.read_text("latin-1")):
        yield Fault(
            "The add-in has the Mark of the Web, so Excel blocks its macros.",
            f"Right-click {addin}, choose Properties and tick Unblock.",
        )


def link(runtime: Runtime) -> Iterator[Fault]:
    """What the add-in was built for is still there."""
    if not Path(runtime.python).exists():
        yield Fault(f"Python has moved: the add-in starts {runtime.python}, which is gone.", _REINSTALL)
    for package, built, installed in (
        ("pipexl", runtime.pipexl_version, __version__),
        ("xlwings", runtime.xlwings_version, metadata.version("xlwings")),
    ):
        if built != installed:
            yield Fault(
                f"Versions differ: the add-in is for {package} {built}, but {installed} is installed.",
                _REINSTALL,
            )
    for name in map(runtime.dll_name, (32, 64)):
        if not Path(runtime.dll_folder, name).exists():
            elsewhere = next(Path(sys.prefix).rglob(name), None)
            where = (
                f"is in another folder, {elsewhere.parent}, and not in" if elsewhere else "is missing from"
            )
            yield Fault(f"The DLL {name} {where} {runtime.dll_folder}.", _REBUILD)


def round_trip(runtime: Runtime) -> Iterator[Fault]:
    """Start a server exactly as the add-in does, and call a function in it."""
    library, command = str(Path(runtime.dll_folder, runtime.dll_name(64))), runtime.command + "0"
    name, arguments, expected = _LAMINAR_CALL
    try:
        server = dll.activate(library, command, dll.START)
    except (PipexlError, OSError) as error:
        yield Fault(f"Python did not start: {error}", _REINSTALL)
        return
    try:
        if problem := server.CallUDF("pipexl.excel.dialogue", "greet", (runtime.pipexl_version,)):
            yield Fault(problem, _REINSTALL)
        else:
            yield from _compare(server.CallUDF("pipexl.excel.udfs", name, arguments), expected)
    finally:
        del server
        dll.activate(library, command, dll.STOP)


def _compare(answer: object, expected: float) -> Iterator[Fault]:
    if not isinstance(answer, float) or abs(answer / expected - 1) > 1e-12:
        yield Fault(f"A test formula gave {answer} instead of {expected}.", _REBUILD)


def _with_runtime(addin: Path, check: Callable[[Runtime], Iterator[Fault]]) -> Iterator[Fault]:
    """Check the add-in's runtime or, if there is no add-in, the one that it would get."""
    from pipexl.excel.addin import runtime_of

    yield from check(runtime_of(addin) if addin.exists() else Runtime.current())
