"""Settings of Windows and Office that stop the add-in, read from the registry."""

import sys
from collections.abc import Callable, Iterator
from typing import NamedTuple

CHILD_PROCESS_RULE = "D4F940AB-401B-4EFC-AADC-AD5F3C50688A"

Registry = Callable[[str], dict[str, object]]
"""Gives the values of a key by their lower-case names, or nothing if the key is absent."""

_DEFENDER = (
    r"HKEY_LOCAL_MACHINE\SOFTWARE\Policies\Microsoft\Windows Defender",
    r"HKEY_LOCAL_MACHINE\SOFTWARE\Microsoft\Windows Defender",
)
# A policy overrides the user's own choice.
_OFFICE = (
    r"HKEY_LOCAL_MACHINE\Software\Policies\Microsoft\Office\16.0",
    r"HKEY_CURRENT_USER\Software\Policies\Microsoft\Office\16.0",
    r"HKEY_CURRENT_USER\Software\Microsoft\Office\16.0",
)
_EXCEL_PATH = r"Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"
_BLOCKING = {"1", "6"}  # block, and warn, which blocks until the user allows it


class Fault(NamedTuple):
    """Something that stops the add-in, and what to do about it."""

    problem: str
    cure: str


def read_key(path: str) -> dict[str, object]:
    """The real `Registry`."""
    if sys.platform != "win32":
        return {}
    import winreg

    hive, _, key = path.partition("\\")
    try:
        with winreg.OpenKey(getattr(winreg, hive), key) as opened:
            values = [winreg.EnumValue(opened, index) for index in range(winreg.QueryInfoKey(opened)[1])]
    except OSError:
        return {}
    return {name.lower(): value for name, value, _ in values}


def store_excel(registry: Registry) -> Iterator[Fault]:
    """Excel from the Microsoft Store runs in a container that hides the server from it."""
    paths = (
        registry(f"{hive}\\{_EXCEL_PATH}").get("", "") for hive in ("HKEY_CURRENT_USER", "HKEY_LOCAL_MACHINE")
    )
    if any("windowsapps" in str(path).lower() for path in paths):
        yield Fault(
            "Excel comes from the Microsoft Store, and that edition cannot talk to Python.",
            "Uninstall it, and install Office with the installer from your Microsoft account.",
        )


def defender(registry: Registry) -> Iterator[Fault]:
    """The rule may be set by group policy, on the PC itself, or by Intune in one long value."""
    rule = CHILD_PROCESS_RULE.lower()
    states = {
        str(registry(rf"{root}\Windows Defender Exploit Guard\ASR\Rules").get(rule)) for root in _DEFENDER
    }
    managed = str(registry(rf"{_DEFENDER[0]}\Policy Manager").get("asrrules", "")).lower().split("|")
    states |= {entry.partition("=")[2] for entry in managed if entry.startswith(rule)}
    if states & _BLOCKING:
        yield Fault(
            f"Microsoft Defender stops Office from starting other programs (rule {CHILD_PROCESS_RULE}).",
            "Ask IT to exclude pipexl's pythonw.exe from that rule. Until then, pipexl calc still works.",
        )


def macro_policy(registry: Registry) -> Iterator[Fault]:
    """XLSTART is a trusted location, so the usual macro warning matters only if those are switched off."""

    def setting(key: str, name: str) -> object:
        return next((found[name] for root in _OFFICE if name in (found := registry(f"{root}\\{key}"))), 0)

    ask = "If it is greyed out, ask IT to allow pipexl.xlam."
    centre = "In Excel's File > Options > Trust Center > Trust Center Settings"
    if setting("Common", "vbaoff"):
        yield Fault("A macro policy switches VBA off in Office.", "Ask IT to switch VBA on.")
    if setting(r"Excel\Security", "disablealladdins"):
        yield Fault("A macro policy disables all add-ins.", f"{centre} > Add-ins, clear that box. {ask}")
    if setting(r"Excel\Security", "requireaddinsig"):
        yield Fault(
            "A macro policy requires signed add-ins, and pipexl's is built on this PC.",
            f"{centre} > Add-ins, clear that box. {ask}",
        )
    if setting(r"Excel\Security\Trusted Locations", "alllocationsdisabled") and setting(
        r"Excel\Security", "vbawarnings"
    ) in (3, 4):
        yield Fault(
            "A macro policy disables trusted locations and unsigned macros.",
            f'{centre} > Trusted Locations, clear "Disable all Trusted Locations". {ask}',
        )
