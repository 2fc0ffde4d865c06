"""The table of the risks that a filing rates as examples."""

from filing_gen.inputs import TableSpec, columns
from filing_gen.inputs.schema import optional

EXAMPLE, DESCRIPTION = "Example", "Description"
EXAMPLES = TableSpec(
    "rating_examples",
    "The risks to rate as examples, under `rating`. Rows with the same Example are one policy",
    {EXAMPLE: columns.CODE, DESCRIPTION: optional(columns.TEXT)},
    key=0,
    others=("each column that the manuals read", columns.TEXT),
    when="to print rating examples",
)
