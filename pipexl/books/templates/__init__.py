"""The template workbooks. `python -m pipexl.books.templates` rebuilds them from these definitions."""

from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from pipexl.errors import unknown

_PACKAGE = Path(__file__).parents[2]
# A checkout keeps the built files at its top level, and a wheel carries them inside the package.
FOLDER = (
    _PACKAGE / "books" / "built" if (_PACKAGE / "books" / "built").is_dir() else _PACKAGE.parent / "workbooks"
)


class Template(NamedTuple):
    """A template, defined by the `write` function of the module that has its name."""

    name: str
    title: str
    summary: str

    @property
    def path(self) -> Path:
        """The built file."""
        return FOLDER / f"{self.name}.xlsx"

    def build(self, target: Path) -> None:
        """Write the workbook, with cached values from its own formulas."""
        from pipexl.books.engine import Book
        from pipexl.books.package import Package
        from pipexl.books.page import Workbook
        from pipexl.books.refresh import refresh

        with Workbook(target, self.title) as book:
            import_module(f"{__name__}.{self.name.replace('-', '_')}").write(book)
        package = Package(target)
        refresh(package, Book(target).recalculate())
        target.write_bytes(package.to_bytes())


TEMPLATES = (
    Template(
        "couvillion-hodge",
        "Couvillion and Hodge's examples",
        "Pump head, flow, bore and valve setting for a line between two tanks.",
    ),
    Template(
        "network", "Network starter", "A pump, a loop, a tank and a valve, with live results and a diagram."
    ),
)


def find_template(name: str) -> Template:
    """The template of a name, in any letter case."""
    templates = {template.name: template for template in TEMPLATES}
    key = name.lower().removesuffix(".xlsx").replace("_", "-")
    if key not in templates:
        raise unknown(name, "a template", templates)
    return templates[key]
