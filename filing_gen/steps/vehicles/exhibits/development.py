"""The page of a coverage's multistate triangles."""

from collections.abc import Mapping

from filing_gen.document import Page
from filing_gen.steps.development import Developed, development_tables

from ..settings import LIABILITY_PARTS, NAMES, VehicleSettings


def loss_basis(settings: VehicleSettings, part: str) -> str:
    """What a kind of loss's triangle holds."""
    is_incurred = part in LIABILITY_PARTS
    return f"incurred losses and allocated expense, ${settings.basic_limit} limit" if is_incurred else "paid losses"


def development_page(
    settings: VehicleSettings, key: str, parts: Mapping[str, Developed], *, subtitle: str, notes: Mapping[str, str]
) -> Page:
    """For the `parts` of liability, or else of physical damage. `notes` are by part."""
    blocks = [
        table
        for part, found in parts.items()
        for table in development_tables(
            found, name=NAMES[part], basis=loss_basis(settings, part), note=notes.get(part, "")
        )
    ]
    name = NAMES["liability" if parts.keys() & LIABILITY_PARTS else "physical_damage"]
    return Page(key, f"{name} loss development", blocks, subtitle)
