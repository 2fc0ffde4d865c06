"""The pages of the multistate triangles."""

from collections.abc import Mapping

from filing_gen.document import Block, Page
from filing_gen.lines.vehicles.settings import LIABILITY_PARTS, NAMES, PHYSICAL_DAMAGE, VehicleSettings
from filing_gen.steps.development import Developed, development_tables

_PAGES = {"Liability": LIABILITY_PARTS, "Physical damage": PHYSICAL_DAMAGE}


def loss_basis(settings: VehicleSettings, part: str) -> str:
    """What a kind of loss's triangle holds."""
    is_incurred = part in LIABILITY_PARTS
    return f"incurred losses and allocated expense, ${settings.basic_limit} limit" if is_incurred else "paid losses"


def development_pages(
    settings: VehicleSettings, parts: Mapping[str, Developed], *, keys: list[str], subtitle: str, notes: dict[str, str]
) -> list[Page]:
    """A page for liability and one for physical damage, under those `keys`. `notes` are by kind of loss."""
    pages = []
    for key, (name, kinds) in zip(keys, _PAGES.items(), strict=True):
        blocks: list[Block] = []
        for part in (part for part in kinds if part in parts):
            basis = loss_basis(settings, part)
            blocks += development_tables(parts[part], name=NAMES[part], basis=basis, note=notes.get(part, ""))
        pages += [Page(key, f"{name} loss development", blocks, subtitle)] if blocks else []
    return pages
