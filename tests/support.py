"""Where the tests find their inputs, and how they run the command."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
import warm

ROOT = Path(__file__).parent.parent
FIXTURES = ROOT / "fixtures"
DEMO = FIXTURES / "demo.mm"
DEBIAN = Path("/usr/share/metamath/databases")
# As in setup.py. The folder `api` is left out, since it installs as `mmtrace` itself.
PACKAGES = sorted({marker.parent.name for marker in ROOT.glob("*/py.typed")} - {"api"})
COMMAND = [sys.executable, "-m", "mmtrace.cli"]


def missing(what):
    """Skip the test for lack of a system package; in CI, which installs them all, fail it."""
    if os.environ.get("CI"):
        pytest.fail(f"CI must provide {what}")
    pytest.skip(f"needs {what}")


def debian(name):
    """The path of one of Debian's Metamath databases."""
    if not (DEBIAN / name).is_file():
        missing("Debian's package metamath-databases")
    return DEBIAN / name


def program(name):
    """The path of a program from the Debian package of the same name."""
    return shutil.which(name) or missing(f"the program {name}")


def mmtrace(*args, text=True, fresh=False, **options):
    """Run the command line; whatever the input, it must not end in a traceback.

    The options are those of `subprocess.run`. Pass `fresh=True` where a new interpreter is the point,
    as in a test that the output does not depend on the seed of `hash`.
    """
    arguments = list(map(str, args))
    if warm.AVAILABLE and not fresh and options.keys() <= {"cwd", "input"}:
        result = warm.run(arguments, text=text, **options)
    else:
        result = subprocess.run([*COMMAND, *arguments], capture_output=True, text=text, **options)
    assert "Traceback" not in str(result.stderr), result.stderr
    return result


def heed_ctrl_c():
    """A `preexec_fn`. Tests started as a background job ignore SIGINT, and a child would inherit that."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
