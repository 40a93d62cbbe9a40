"""Rebuild every template."""

from pipexl.books.templates import TEMPLATES
from pipexl.files import replacing

if __name__ == "__main__":
    for template in TEMPLATES:
        with replacing(template.path, overwrite=True) as draft:
            template.build(draft)
        print(template.path)
