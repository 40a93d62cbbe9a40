"""What install.cmd does once it has found a Python: install or upgrade pipexl for this user."""

import os
import sys
from pathlib import Path

from environment import ROOT, pip_install, prepare, run


def _in_use(path: Path) -> bool:
    try:
        with path.open("r+b"):
            return False
    except FileNotFoundError:
        return False
    except PermissionError:
        return True


def main() -> int:
    """Install, check the result, and give the exit status."""
    home = Path(os.environ.get("PIPEXL_HOME") or Path(os.environ["LOCALAPPDATA"], "pipexl"))
    addin = Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART", "pipexl.xlam")
    if _in_use(addin) or _in_use(home / "env" / "Scripts" / "pythonw.exe"):
        sys.exit("Excel is using pipexl. Close Excel, and run install.cmd again. Nothing was changed.")
    python = prepare(home / "env")
    pip_install(python, ROOT)
    if run(python, "-I", "-m", "pipexl", "install"):
        return 1
    if run(python, "-I", "-m", "pipexl", "doctor"):
        print("\npipexl is installed, but will not work until the faults above are cured.")
        return 1
    print("\nDone. Start Excel, and look for the pipexl tab.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
