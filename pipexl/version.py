"""The release number. An add-in works only with the release that built it."""

__version__ = "0.1.0"
