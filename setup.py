"""Install the top-level folders under `mmtrace`, and compile the hot modules with mypyc.

With no C compiler, or when editable, they stay interpreted.
"""

import ast
import os
import re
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

PACKAGES = ["runtime", "schemas", "reorder", "verifier", "reconstruction"]
PACKAGES += ["importer", "exporter", "library", "render", "cli"]
FOLDERS = {"mmtrace": "api"} | {f"mmtrace.{package}": package for package in PACKAGES}
STAGE = Path("build/stage")


def packages() -> list[str]:
    rooms = (marker.parent.parts for package in PACKAGES for marker in Path(package).rglob("__init__.py"))
    return ["mmtrace", "mmtrace.commands", *(".".join(["mmtrace", *parts]) for parts in rooms)]


def compiled_modules(root: Path) -> list[Path]:
    """Each package names its hot modules in a file `compiled.txt`, as one glob a line."""
    listed = (
        (listing.parent, line)
        for listing in root.rglob("compiled.txt")
        for line in listing.read_text().splitlines()
        if line and not line.startswith("#")
    )
    return sorted({path for folder, glob in listed for path in folder.glob(glob) if path.stem != "__init__"})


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


def restore_docstrings(folder: Path, sources: list[Path]) -> None:
    """mypyc keeps only a signature for `help()`. Put what the source in `folder` says after it, in the C."""
    docstrings: dict[tuple[str, ...], str] = {}
    for node in (node for path in folder.glob("*.py") for node in ast.walk(ast.parse(path.read_bytes()))):
        if isinstance(node, ast.FunctionDef | ast.ClassDef) and (text := ast.get_docstring(node)):
            makers = [each for each in node.body if getattr(each, "name", "") == "__init__"]
            arguments = [each.arg for each in ast.walk([*makers, node][0]) if isinstance(each, ast.arg)]
            first = [name for name in arguments if name != "self"][:1]
            docstrings[node.name, *first] = "".join(f"\\{byte:03o}" for byte in text.encode())

    def documented(found: re.Match[str]) -> str:
        return found[0] + docstrings.get(tuple(filter(None, found.groups())), "")

    signature = re.compile(r'PyDoc_STR\("(\w+)\((?:\$self(?:, )?)?(\w*).*?\)\\n--\\n\\n(?="\))')
    for source in sources:
        source.write_text(signature.sub(documented, source.read_text(encoding="utf-8")), encoding="utf-8")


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
    modules = list(map(str, compiled_modules(root)))
    level = os.environ.get("MYPYC_OPT_LEVEL", "3")
    built = mypycify([*options, *modules], group_name="mmtrace.native", opt_level=level, debug_level="0")
    for extension in built if os.name == "posix" else []:
        # Else a shared library may not inline one of its own functions into another.
        extension.extra_compile_args.append("-fvisibility=hidden")
    restore_docstrings(root / "reorder", list(Path("build/mmtrace").glob("__native*.c")))
    return cast(list[Extension], built)


setup(package_dir=FOLDERS, packages=packages(), ext_modules=extensions())
