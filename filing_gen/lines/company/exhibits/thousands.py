"""The note under each table of a filing whose amounts are in thousands."""

from collections.abc import Sequence
from dataclasses import replace

from filing_gen.document import Block, Kind, Page, Table
from filing_gen.figures import Figure

from ..review import CoverageIndication


def noted_in_thousands(pages: Sequence[Page], reviews: Sequence[CoverageIndication]) -> list[Page]:
    """The pages, with a note of the unit under each exhibit's table that has a whole amount of money."""
    triangles, dollars = _triangle_amounts(reviews), _claim_sizes(reviews)

    def is_in_thousands(figure: Figure) -> bool:
        is_money = figure in triangles or bool(figure.format and figure.format.currency and not figure.format.places)
        return is_money and figure not in dollars

    def noted(block: Block) -> Block:
        if not (isinstance(block, Table) and any(map(is_in_thousands, block.figures()))):
            return block
        notes = [*block.notes, "Amounts are in thousands of dollars."]
        return Table(block.columns, block.rows, block.title, notes, block.stub, block.panels)

    return [
        replace(page, blocks=list(map(noted, page.blocks))) if page.kind is Kind.EXHIBIT else page for page in pages
    ]


def _claim_sizes(reviews: Sequence[CoverageIndication]) -> set[Figure]:
    found = [variable.indicated for review in reviews for variable in review.variables.values()]
    return {figure for each in found if each and each.layers for figure in each.layers.dollars}


def _triangle_amounts(reviews: Sequence[CoverageIndication]) -> set[Figure]:
    """The cells of the triangles of losses. They are money, but are printed with no dollar sign."""
    kinds = [losses for review in reviews for losses in review.all_losses]
    triangles = [developed.triangle for losses in kinds for developed in (losses.pattern, losses.paid) if developed]
    for found in filter(None, (losses.by_claims for losses in kinds)):
        triangles += [found.triangles.paid, found.restated_pattern.amounts if found.restated_pattern else {}]
    return {amount for triangle in triangles for row in triangle.values() for amount in row.values()}
