"""The what-if table that an answer attaches."""

from collections.abc import Mapping, Sequence
from itertools import product

from filing_gen.document import Cell, Column, Table
from filing_gen.figures import FilingError
from filing_gen.filing.amending.recalling import prepare_alone
from filing_gen.filing.amending.revised_inputs import describe_input
from filing_gen.filing.line import find_line
from filing_gen.inputs import FilingFolder, InputError
from filing_gen.inputs.layers import apply_overrides

from .effects import Stage

_MOST_CASES = 100


def what_if_table(stage: Stage, vary: Mapping[str, Sequence[str]]) -> Table:
    """The changes at every combination of the values, with the answers so far in place."""
    filing, coverages, cases = stage.filing, stage.revision.coverages, list(product(*vary.values()))
    if len(cases) > _MOST_CASES:
        raise InputError(f"what_if: found {len(cases)} combinations, expected at most {_MOST_CASES} for a letter")
    line, rows, labels = find_line(filing.settings.line), list[list[Cell]](), list(vary)
    for values in cases:
        written = apply_overrides(filing.written, dict(zip(vary, values, strict=True)))
        try:
            case = FilingFolder(filing.folder, filing.layers, written).validate(line.settings, line.tables)
            case.files.places = filing.files.places
            circular, ledger = prepare_alone(case, line)
            labels, shown = map(list, zip(*(describe_input(case, ledger.figures, key) for key in vary), strict=True))
        except FilingError as error:
            raise InputError(f"what_if: {', '.join(vary)} at {', '.join(values)}: {error}") from None
        final = circular.revision.final
        rows.append([*shown, *(final.coverage_changes.get(c.key) for c in coverages), final.statewide_change])
    changes = [Column(name, ("Change",)) for name in (*(c.name for c in coverages), "Statewide")]
    return Table([*labels, *changes], rows, stub=len(vary), explains_selections=True)
