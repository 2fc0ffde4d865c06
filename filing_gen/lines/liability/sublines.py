"""The four sublines, and how the review of each differs."""

from dataclasses import dataclass


@dataclass(frozen=True)
class LossType:
    """A kind of loss. `short` is its part of a table's name."""

    key: str
    name: str
    short: str


BODILY_INJURY = LossType("bodily_injury", "Bodily injury", "bi")
PROPERTY_DAMAGE = LossType("property_damage", "Property damage", "pd")
MEDICAL_PAYMENTS = LossType("medical_payments", "Medical payments", "mp")
FRINGE = LossType("fringe", "Fringe", "fringe")
MAIN_TYPES = (BODILY_INJURY, PROPERTY_DAMAGE)

FULL, DEDUCTIBLE = "full", "deductible"
BASES = {FULL: "Full coverage", DEDUCTIBLE: "Deductible coverage"}


def bases_of(loss_type: LossType) -> tuple[str, ...]:
    """Full coverage and, except for fringe, deductible coverage."""
    return (FULL,) if loss_type is FRINGE else (FULL, DEDUCTIBLE)


@dataclass(frozen=True)
class Segment:
    """Business with triangles of its own. With `has_state_data`, the state's are weighed against the multistate."""

    key: str
    name: str
    has_state_data: bool


@dataclass(frozen=True)
class Subline:
    """A subline, with what sets its review apart.

    `indices` name the price indices that its exposures follow, and `section` holds its supporting exhibits.
    """

    key: str
    name: str
    short: str
    section: str
    is_multistate: bool
    segments: tuple[Segment, ...]
    indices: tuple[str, ...]

    @property
    def code(self) -> str:
        return "336" if self.is_multistate else "334"

    @property
    def developed_types(self) -> tuple[LossType, ...]:
        return MAIN_TYPES if self.is_multistate else (*MAIN_TYPES, FRINGE)

    @property
    def loss_types(self) -> tuple[LossType, ...]:
        return MAIN_TYPES if self.is_multistate else (*MAIN_TYPES, MEDICAL_PAYMENTS, FRINGE)

    @property
    def has_state_data(self) -> bool:
        return any(segment.has_state_data for segment in self.segments)

    @property
    def averages_states(self) -> bool:
        """Whether its multistate experience is developed state by state, so that its factors are averages."""
        return self.is_multistate and self.has_state_data


MC, OLT = (
    Subline(key, name, short, section="E", is_multistate=False, segments=(Segment(key, name, True),), indices=indices)
    for key, name, short, indices in (
        ("mc", "Manufacturers and Contractors", "M&C", ("sales", "payroll")),
        ("olt", "Owners, Landlords and Tenants", "OL&T", ("consumer", "government")),
    )
)
PRODUCTS = Subline(
    key="products",
    name="Products",
    short="Products",
    section="F",
    is_multistate=True,
    segments=(Segment("products", "Products", False),),
    indices=("sales",),
)
LOCAL = Subline(
    key="local",
    name="Local Products/Completed Operations",
    short="LP/CO",
    section="G",
    is_multistate=True,
    segments=(
        Segment("completed_ops", "Completed Operations", True),
        Segment("local_products", "Local Products", False),
    ),
    indices=("sales", "payroll"),
)
SUBLINES = (MC, OLT, PRODUCTS, LOCAL)
PREMISES = (MC, OLT)
