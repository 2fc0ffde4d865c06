"""What the commands print where the terminal is not UTF-8."""

import os
import subprocess
import sys

from tests.support.filings import ROOT, STATES


def test_a_decrease_keeps_its_sign_under_a_windows_code_page():
    selection = "selections.collision.filed_change=-20%"
    command = [sys.executable, "-m", "filing_gen", "check", STATES / "SC/CA-2021-RZRLC", "--set", selection]
    done = subprocess.run(command, cwd=ROOT, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, capture_output=True)
    assert b"is selected at -20.0%" in done.stderr
    assert b"?" not in done.stdout + done.stderr
