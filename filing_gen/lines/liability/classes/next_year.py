"""The classes rolled forward: the proposed loss costs become current."""

import re
from collections.abc import Mapping

from filing_gen.figures import Figure
from filing_gen.inputs import Draft

from .reading import NAMES

_CURRENT = re.compile(rf"((?:{'|'.join(NAMES)})\.(?:\w+\.)?class_\w+)\.current")


def roll_classes_forward(figures: Mapping[str, Figure], draft: Draft) -> None:
    """Make the proposed class loss costs next year's current ones."""
    for key, current in figures.items():
        if found := _CURRENT.fullmatch(key):
            draft.carry(current, figures[f"{found[1]}.loss_cost"])
    draft.set("classes.unapproved_local_change", None)
    # They were worked back from this year's results, and say nothing of next year's.
    if "class_group_estimates" in draft.tables:
        draft.remove_table("class_group_estimates")
        draft.to_do("Add the table class_exposures: last year's stand-ins for it no longer apply.")
    draft.to_do("Review the class caps and their exceptions.")
