"""What docs/performance.md shows."""

import re
import subprocess
import sys

from tests.support.filings import ROOT
from tests.support.manual import follow

PAGE = "docs/performance.md"


def test_its_commands_write_an_extract(warm, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    follow(PAGE)
    assert [path.name for path in tmp_path.glob("output/*/*/*.pdf")] == ["SC-mine-extract.pdf"]


def test_its_script_builds_what_it_can_and_names_the_rest(warm, states, tmp_path):
    (states / "SC/CA-2021-RZRLC-A1/filing.yaml").write_text("format: [")
    (script,) = re.findall(r"```python\n(.*?)```", (ROOT / PAGE).read_text(encoding="utf-8"), re.DOTALL)
    (tmp_path / "script.py").write_text(script)
    said = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, check=True, capture_output=True, text=True)
    assert "CA-2021-RZRLC-A1" in said.stdout.splitlines()[0]
    assert (tmp_path / "output/SC/CA-2021-RZRLC/SC-CA-2021-RZRLC.pdf").exists()
