"""The worked examples of the papers and guides.

Each has its source, its inputs as [value, unit] and its outputs as [value, unit, relative tolerance].
The outputs were recomputed outside pipexl, with exact constants and the source's own friction law.
"""

import json
from pathlib import Path

import numpy as np

EXAMPLES = json.loads((Path(__file__).parent / "data" / "worked_examples.json").read_text("utf-8"))


class Example:
    def __init__(self, name):
        self.inputs, self.outputs = EXAMPLES[name]["inputs"], EXAMPLES[name]["outputs"]

    def number(self, name):
        return self.inputs[name][0]

    def __getitem__(self, name):
        """An input as a user would give it: text with its unit, or a column of those."""
        value, unit = self.inputs[name]

        def cell(item):
            return item if unit in ("1", None) else f"{item!r} {unit}"

        return [[cell(item)] for item in value] if isinstance(value, list) else cell(value)

    @property
    def fluid(self):
        if "kinematic_viscosity" in self.inputs:
            return self["kinematic_viscosity"]
        return f"{self['density']} {self['dynamic_viscosity']}"

    def check(self, **results):
        """Compare results with the outputs of the same names. None may be left out."""
        assert results.keys() == self.outputs.keys()
        for name, result in results.items():
            expected, _, tolerance = self.outputs[name]
            np.testing.assert_allclose(
                np.ravel(result), np.ravel(expected), rtol=tolerance, atol=1e-12, err_msg=name
            )
