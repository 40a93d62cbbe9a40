"""Run the command line as ``python -m pipexl``."""

from pipexl.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
