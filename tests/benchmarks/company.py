"""`check` on the largest company sample, against a zone-rated `check`."""

from tests.support.filings import STATES

from .bench import row, seconds, share
from .measuring import median, run


@row
def company(bench):
    own, zone_rated = (
        median([run("filing_gen", "check", STATES / name) for _ in range(bench.repeats)])
        for name in ("XX/WC-2017", "SC/CA-2021-RZRLC")
    )
    yield share(
        "`check`, workers' compensation, against zone-rated", own.seconds, zone_rated.seconds, seconds, most=1.5
    )
