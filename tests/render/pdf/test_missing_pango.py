"""A machine without Pango is told what to install."""

import os
import subprocess
import sys

from tests.support.filings import ROOT, STATES


def test_the_message_covers_each_system(tmp_path):
    # WeasyPrint's import fails in this way when it cannot load the library.
    (tmp_path / "weasyprint.py").write_text("raise OSError(\"cannot load library 'libgobject-2.0-0'\")")
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join([str(tmp_path), str(ROOT)])}
    command = ["build", str(STATES / "SC" / "CA-2021-RZRLC"), "-o", str(tmp_path / "output"), "--no-cache"]
    done = subprocess.run(
        [sys.executable, "-m", "filing_gen", *command], env=environment, capture_output=True, text=True
    )
    assert done.returncode == 2
    assert "Traceback" not in done.stderr
    assert all(advice in done.stderr for advice in ("apt install", "brew install", "environment.yml"))
