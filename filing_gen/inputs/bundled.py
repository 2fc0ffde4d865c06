"""Where the bundled templates and sample filings are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
# A checkout keeps them beside the package, and a wheel carries them inside it.
_ROOT = _PACKAGE.parent if (_PACKAGE.parent / "templates" / "layout" / "part.html").is_file() else _PACKAGE / "_bundled"

TEMPLATES = _ROOT / "templates"
SAMPLES = _ROOT / "states"
