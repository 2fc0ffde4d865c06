"""A hundred what-if cases on the liability filing, against `check`."""

from .bench import LIABILITY, row, seconds, share
from .measuring import run


@row
def what_if(bench):
    dates = ",".join(f"{2020 + month // 12}-{month % 12 + 1:02}-01" for month in range(6, 16))
    loads = ",".join(f"1.0{80 + step}" for step in range(10))
    cases = run("filing_gen", "what-if", LIABILITY, "--vary", f"trend_date={dates}", "--vary", f"ulae.factor={loads}")
    yield share("100 what-if cases, liability, against `check`", cases.seconds, bench.check.seconds, seconds, most=20)
