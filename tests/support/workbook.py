"""A filing's workbook, recalculated by IronCalc, which shares no code with us."""

from decimal import Decimal

import ironcalc

from filing_gen.render.workbook import lay_out_workbook


def lay_out(calculation):
    """The workbook's bytes, and where each figure is in it."""
    filing = calculation.filing
    return lay_out_workbook(
        calculation.outline,
        filing.setting_figures,
        calculation.checks,
        measure_of=filing.measure_of,
        tables=filing.tables_read.values(),
    )


class LiveWorkbook:
    def __init__(self, calculation, tmp_path):
        self.figures, self._declared = calculation.figures, len(calculation.checks)
        content, self.placement = lay_out(calculation)
        self.path = tmp_path / "filing.xlsx"
        self.path.write_bytes(content)
        self._model = ironcalc.load_from_xlsx(str(self.path), "en", "UTC")
        self._sheets = {sheet["name"]: at for at, sheet in enumerate(self._model.get_worksheets_properties())}
        self._model.evaluate()

    def _cell(self, address):
        return self._sheets[address.sheet], address.row + 1, address.column + 1

    def edit(self, figure_id, value, *, recalculate=True):
        """Type a number over a figure, or a serial number over a date, in the cell that holds it."""
        figure = self.figures[figure_id]
        self._model.update_cell_with_number(*self._cell(self.placement.homes[figure]), float(value))
        if recalculate:
            self._model.evaluate()

    def printed(self, figure_id):
        figure = self.figures[figure_id]
        return self._printed(figure, self.placement.homes[figure])

    def _printed(self, figure, address):
        value = self._model.get_cell_value(*self._cell(address))
        if not isinstance(value, int | float):
            return f"not a number: {value}"
        return figure.format.text(Decimal(f"{value:.15g}"))

    def differences(self, calculation=None):
        """The cells that do not show what the PDF of `calculation` prints; by default, the workbook's own."""
        expected = calculation.figures if calculation else self.figures
        return [
            (figure.id, address, shown, figure.format.text(expected[figure.id].value))
            for figure, addresses in self.placement.shown.items()
            if figure.id in expected
            for address in addresses
            if (shown := self._printed(figure, address)) != figure.format.text(expected[figure.id].value)
        ]

    def errors(self):
        """The figures whose cells show an error, such as #DIV/0!."""
        values = ((f, self._model.get_cell_value(*self._cell(home))) for f, home in self.placement.homes.items())
        return [(figure.id, value) for figure, value in values if isinstance(value, str)]

    def _verdicts(self):
        rows = ([self._model.get_cell_value(0, row, column) for column in (1, 2)] for row in range(1, 400))
        return [(cell, label) for cell, label in rows if cell == "OK" or str(cell).startswith("STALE")]

    def checks(self):
        """What the line's own checks say, then any of the workbook's general ones that fail."""
        return [cell for at, (cell, _) in enumerate(self._verdicts()) if at < self._declared or cell != "OK"]

    def failed_checks(self):
        """The labels of the checks that are red."""
        return [label for cell, label in self._verdicts() if cell != "OK"]
