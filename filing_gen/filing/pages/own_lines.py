"""A user's calculated exhibit: numbered lines, each with a formula that may use any figure of the filing."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from string import ascii_lowercase

from filing_gen.document import Page, Table
from filing_gen.document.numbering import Rows
from filing_gen.document.worksheet import Worksheet
from filing_gen.figures import FACTOR, PERCENT, Figure, Format, Origin, Scope, keyed
from filing_gen.formulas import Formula, Reference, in_words, parse
from filing_gen.formulas.answers import format_of
from filing_gen.inputs import Filing, FilingSettings
from filing_gen.inputs.files.yaml_text import source_of
from filing_gen.inputs.settings.own_pages import OwnLine

from ..formula_values import FORMATS, FormulaValues, pages_printing, printed_labels


def own_lines(filing: Filing[FilingSettings], name: str, scope: Scope, pages: Sequence[Page]) -> list[Table]:
    """The page's lines, and the figures from other `pages` that their formulas use. A line's id is its name."""
    sheet, lines, letters = Worksheet(), dict[str, Figure](), dict[Figure, str]()
    values = FormulaValues(filing.settings, scope, lines)
    for key, line in filing.settings.pages[name].lines.items():
        written = filing.written["pages"][name]["lines"][key]["formula"]
        formula = parse(line.formula, keyed(source_of(written), f"pages.{name}.lines.{key}.formula"))
        result, used = values.work_out(formula), values.figures_in(formula)
        words = {reference: str(values.value_of(formula, reference)) for reference in formula.references}
        numbers = {figure: sheet.numbers[earlier] for earlier, figure in lines.items()}
        if isinstance(formula.tree, Reference) and result not in numbers:
            page = pages_printing(pages, [result]).get(result)
            how = f"From [[{page}]]" if page else ""
        else:
            for reference, figure in used.items():
                words[reference] = numbers.get(figure) or letters.setdefault(figure, _letter(len(letters)))
            how = in_words(formula, words.__getitem__)
        if result.is_constant:
            result = Figure(result.value, origin=Origin.INPUT, source=formula.source)
        lines[key] = scope.put(key, result, line.label, _format(line, formula, result, values))
        sheet.add(key, line.label, [lines[key]], words="" if _is_bare_number(formula) else how, total=line.total)
    return [sheet.table(), _figures_used(filing, letters, pages)] if letters else [sheet.table()]


def _is_bare_number(formula: Formula) -> bool:
    return isinstance(formula.tree, Decimal)


def _letter(count: int) -> str:
    """(a) to (z), and then (a2)."""
    turn, place = divmod(count, len(ascii_lowercase))
    return f"({ascii_lowercase[place]}{turn + 1 if turn else ''})"


def _format(line: OwnLine, formula: Formula, result: Figure, values: FormulaValues) -> Format:
    """As the line says, or else as the figures that it repeats or adds, or as its one number is written."""
    format = FORMATS[line.format] if line.format else result.format
    format = format or format_of(formula.tree, partial(values.value_of, formula))
    if format is None:
        format = PERCENT if _is_bare_number(formula) and formula.text.rstrip().endswith("%") else FACTOR
    return format if line.places is None else replace(format, places=line.places)


def _figures_used(filing: Filing[FilingSettings], letters: Mapping[Figure, str], pages: Sequence[Page]) -> Table:
    printed, labels = pages_printing(pages, letters), printed_labels(filing, letters)
    rows: Rows = [
        [letter, labels[figure], f"[[{printed[figure]}]]" if figure in printed else "", figure]
        for figure, letter in letters.items()
    ]
    return Table(["Figure", "Item", "From", "Value"], rows, "Figures used above", stub=2, only_quotes=True)
