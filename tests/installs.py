"""What the tests of installing share."""

import os
import subprocess

from support import DEMO, FIXTURES, PACKAGES, ROOT, mmtrace

NO_COMPILER = {"CC": "/no/such/compiler"}
EVERY_COMMAND = [
    f"verify {DEMO}",
    f"export {DEMO} -o t.zst",
    "validate t.zst",
    "replay t.zst --show",
    "dag t.zst --format graphml",
    "reorder t.zst",
    "reorder t.zst --policy min-space --format jsonl",
    "reorder t.zst --policy random --format csv",
    "view t.zst -t ladder",
    "report t.zst -o report",
    f"site {DEMO} -o pages",
    f"check {FIXTURES}/draft-steps.jsonl --database {FIXTURES}/draft.mm",
    f"check {FIXTURES}/drafts/outline.txt --database {DEMO}",
    f"uses {DEMO} -t ladder",
    "export t.zst --format mm",
    "reorder t.zst --policy no-worse --format jsonl",
    "reorder t.zst --policy black-white --format jsonl",
    "schema",
]


def run(*command, cwd, code=0, **settings):
    """Run a command without the variables that say how the tests' own mmtrace is built and found."""
    ours = ("MMTRACE_COMPILE", "PYTHONPATH")
    environment = {name: value for name, value in os.environ.items() if name not in ours} | settings
    result = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert result.returncode == code, result.stdout + result.stderr
    return result


def assert_works(script, installed, build, folder, **settings):
    """The package in `installed` has all its files, and its `script` prints what the tests' own does."""
    for package in ["api", *PACKAGES]:
        for path in (ROOT / package).rglob("*"):
            if path.is_file() and "__pycache__" not in path.parts:
                assert (installed / path.relative_to(ROOT / "api" if package == "api" else ROOT)).is_file()
    theirs, ours = folder / "theirs", folder / "ours"
    theirs.mkdir()
    ours.mkdir()
    assert f"({build})" in run(script, "--version", cwd=theirs, **settings).stdout
    for command in map(str.split, EVERY_COMMAND):
        assert run(script, *command, cwd=theirs, **settings).stdout == mmtrace(*command, cwd=ours).stdout
    assert (theirs / "t.zst").read_bytes() == (ours / "t.zst").read_bytes()
