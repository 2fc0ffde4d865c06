"""What becomes of the countrywide experience when one state's filing is copied without the others."""

import os
from collections.abc import Collection, Mapping
from pathlib import Path

from filing_gen.figures import Figure
from filing_gen.inputs import Draft
from filing_gen.inputs.pooling.states import uses_pool
from filing_gen.inputs.settings.groups import value_at


def stop_pooling(draft: Draft, figures: Mapping[str, Figure]) -> None:
    """Give each countrywide complement as a change, in a copy that will have no other state's rows."""
    if not uses_pool(draft.settings):
        return
    coverages = draft.settings.get("coverages") or {}
    starts = {f"coverages.{key}.": f"{key}." for key in coverages} or {"": ""}
    for group in dict.fromkeys(["", *starts]):
        for key in (f"{group}countrywide", f"{group}credibility.complement"):
            if value_at(draft.settings, tuple(key.split("."))):
                draft.set(key, None)
    for group, prefix in starts.items():
        if change := figures.get(f"{prefix}countrywide.change"):
            given = {
                "change": change,
                "source": "the countrywide indication",
                "last_indicated": None,
                "last_taken": None,
            }
            draft.set(f"{group}credibility", given)
    draft.to_do(
        "This copy has no other state's rows. Any countrywide complement is now given as credibility.change, and "
        "development and trend are the state's own. To keep pooling, start from the folder of states instead."
    )


def keep_pooling(draft: Draft, target: Path, edited: Collection[str]) -> bool:
    """Leave a copy in `target` on the shared data that it pools, if it does. `edited` tables become its own."""
    filing = draft.filing
    if not uses_pool(filing.written):
        return False
    draft.tables = {name: table for name, table in draft.tables.items() if name in edited or not table.is_shared}
    for table in draft.tables.values():
        table.is_shared = False
    draft.settings |= {key: filing.written[key] for key in ("extracts", "triangles") if key in filing.written}
    folders = dict.fromkeys(layer.folder for layer in filing.layers if layer.is_shared)
    draft.settings["shared_data"] = [Path(os.path.relpath(folder, target.resolve())).as_posix() for folder in folders]
    return True
