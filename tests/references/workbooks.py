"""A workbook, recalculated by an engine that knows nothing of beamtab."""

import formulas


class Recalculated:
    """Its formulas are read once, which takes longer than working them."""

    def __init__(self, path):
        self.path, self.model = path, formulas.ExcelModel().loads(path).finish()

    def name(self, cell):
        return f"'[{self.path}]{cell.parent.title.upper()}'!{cell.coordinate}"

    def values(self, cells, changes=None):
        """Those of openpyxl's `cells`, with other numbers typed into the cells of `changes`."""
        inputs = {self.name(cell): value for cell, value in (changes or {}).items()}
        assert inputs.keys() <= self.model.cells.keys()
        found = self.model.calculate(inputs=inputs)
        return [found[self.name(cell)].value[0, 0] for cell in cells]
