"""Install the system packages that filing-gen needs, where they are missing. The Makefile runs it.

python .ci/set_up.py run     what a build needs
python .ci/set_up.py test    what the tests need besides
"""

import ctypes
import ctypes.util
import importlib.util
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

INSTALL = {
    "apt-get": ["apt-get", "install", "-y", "-qq", "--no-install-recommends"],
    "dnf": ["dnf", "install", "-y"],
    "brew": ["brew", "install"],
}
PACKAGES = {
    "Python's venv": {"apt-get": ["python3-venv"]},
    "Pango": {"apt-get": ["libpango-1.0-0", "libpangoft2-1.0-0"], "dnf": ["pango"], "brew": ["pango"]},
    "LibreOffice": {
        "apt-get": ["libreoffice-calc", "libreoffice-writer"],
        "dnf": ["libreoffice-calc", "libreoffice-writer"],
        "brew": ["libreoffice"],
    },
    "Chromium": {"apt-get": ["chromium"], "dnf": ["chromium"]},
    # The Node.js within Playwright, which drives Chromium, needs it.
    "libatomic": {"apt-get": ["libatomic1"], "dnf": ["libatomic"]},
}


def loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def has_pango() -> bool:
    """Whether the library loads, from where WeasyPrint looks for it."""
    names = ("libpangoft2-1.0.so.0", "libpangoft2-1.0.dylib", "/opt/homebrew/lib/libpangoft2-1.0.dylib")
    return any(map(loads, names)) or bool(ctypes.util.find_library("pangoft2-1.0-0"))


def has_libreoffice() -> bool:
    """Linux packages its parts separately."""
    program = shutil.which("soffice")
    if program and sys.platform == "linux":
        return all(Path(program).resolve().with_name(part).exists() for part in ("scalc", "swriter"))
    return bool(program)


def missing(purpose: str) -> list[str]:
    """The names of what this machine lacks."""
    if purpose == "test":
        found = {"LibreOffice": has_libreoffice(), "Chromium": any(map(shutil.which, ("chromium", "chromium-browser")))}
        found["libatomic"] = sys.platform != "linux" or loads("libatomic.so.1")
    else:
        found = {"Python's venv": importlib.util.find_spec("ensurepip") is not None, "Pango": has_pango()}
    return [name for name, is_there in found.items() if not is_there]


def install(names: list[str]) -> None:
    """Says what it will run before it does."""
    manager = next((name for name in INSTALL if shutil.which(name)), "")
    packages = [package for name in names for package in PACKAGES[name].get(manager, ())]
    needs_root = manager != "brew" and hasattr(os, "geteuid") and os.geteuid() != 0
    if not packages or (needs_root and not shutil.which("sudo")):
        return
    commands = [["apt-get", "update", "-qq"]] * (manager == "apt-get") + [[*INSTALL[manager], *packages]]
    commands = [["sudo"] * needs_root + command for command in commands]
    print(f"Missing: {', '.join(names)}. This will now be run to install it:")
    print(*(f"  {shlex.join(command)}" for command in commands), sep="\n", flush=True)
    for command in commands:
        subprocess.run(command, env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"}, check=False)
    importlib.invalidate_caches()


def main(purpose: str) -> None:
    """A test tool that cannot be had is no reason to stop, except in CI: its tests are skipped."""
    if names := missing(purpose):
        install(names)
    if names := missing(purpose):
        problem = f"Could not install {' and '.join(names)}."
        if purpose != "test":
            sys.exit(f"{problem} The README shows how to set up with environment.yml, which needs no administrator.")
        if os.environ.get("CI"):
            sys.exit(problem)
        print(f"{problem} The tests that need it will be skipped.")


if __name__ == "__main__":
    main(sys.argv[1])
