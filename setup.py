"""Compile the hot modules with mypyc. With no C compiler, or when editable, they stay interpreted."""

import os
import shutil
import sys
import tempfile
from contextlib import chdir
from pathlib import Path
from typing import cast

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.dist import Distribution
from setuptools.errors import BaseError, CCompilerError

PACKAGES = ["verifier", "schemas", "reorder", "exporter"]
COMPILED = [
    "reorder/[!_]*.py",
    *(f"verifier/{name}.py" for name in ["scanner", "statements", "parser", "rules", "log", "machine"]),
    *(f"verifier/{name}.py" for name in ["programs", "compressed", "uncompressed", "checker"]),
    *(
        f"exporter/{name}.py"
        for name in ["essential", "records", "rows", "event_text", "events", "inferences", "wellformed"]
    ),
]
STAGE = Path("build/stage")


def can_compile() -> bool:
    """Whether a one-line extension module builds here."""
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        Path("probe.c").write_text("#include <Python.h>\nPyMODINIT_FUNC PyInit_probe(void) { return 0; }\n")
        command = build_ext(Distribution({"ext_modules": [Extension("probe", ["probe.c"])]}))
        try:
            command.ensure_finalized()
            command.run()
        except (BaseError, CCompilerError, OSError):
            print("mmtrace: no working C compiler; installing the interpreted build", file=sys.stderr)
            return False
    return True


def extensions() -> list[Extension]:
    building = {"bdist_wheel", "build", "build_ext"} & set(sys.argv)
    if not building:
        return []
    # Modules left by an earlier build would shadow this one's.
    for stale in [STAGE, *Path("build").glob("lib*")]:
        shutil.rmtree(stale, ignore_errors=True)
    if os.environ.get("MMTRACE_COMPILE") == "0" or not can_compile():
        return []

    from mypyc.build import mypycify

    # mypyc names a module after its path, so the packages must stand in a folder called mmtrace.
    root = STAGE / "mmtrace"
    for package in PACKAGES:
        shutil.copytree(package, root / package, ignore=shutil.ignore_patterns("__pycache__"))
    os.environ["MYPYPATH"] = str(STAGE)
    options = ["--config-file=", "--explicit-package-bases", "--follow-imports=silent"]
    options += ["--ignore-missing-imports", "--no-site-packages", "--cache-dir=build/mypy"]
    modules = sorted(str(path) for pattern in COMPILED for path in root.glob(pattern))
    level = os.environ.get("MYPYC_OPT_LEVEL", "3")
    built = mypycify([*options, *modules], group_name="mmtrace.native", opt_level=level, debug_level="0")
    return cast(list[Extension], built)


setup(ext_modules=extensions())
