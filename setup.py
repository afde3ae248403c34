"""Install the top-level folders under `mmtrace`, and compile the hot modules with mypyc.

They stay interpreted in an editable install, or if compiling fails. With MMTRACE_COMPILE=1 such a failure
stops the build, and with MMTRACE_COMPILE=0 nothing is compiled.
"""

import gc
import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import chdir
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple, cast

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.dist import Distribution
from setuptools.errors import BaseError, CCompilerError

# A top-level folder with a file `py.typed` is a package. `api` installs as `mmtrace` itself.
PACKAGES = sorted({marker.parent.name for marker in Path().glob("*/py.typed")} - {"api"})
FOLDERS = {"mmtrace": "api"} | {f"mmtrace.{package}": package for package in PACKAGES}
STAGE = Path("build/stage")
COMPILER_ERRORS = (BaseError, CCompilerError, OSError)
# With these flags gcc takes 60% of the time that -O2 takes, and the code runs as fast, except for the
# tightest loops. Those are in the HOTTEST folders, which keep -O2.
LIGHT = ["-O1", "-finline-small-functions", "-finline-functions", "-fstrict-aliasing", "-fipa-ra"]
LIGHT += ["-freorder-blocks-algorithm=stc", "-fcaller-saves", "-fpeephole2"]
LIGHT += ["-falign-functions", "-falign-jumps", "-falign-loops"]
HOTTEST = {"packed", "reorder/search/cost", "reorder/search/local"}
# Those loops read their arrays through one-line methods. With their error paths these are too long for gcc
# to inline by default, and calling them makes `verify` a fifth slower.
INLINING = ["--param=max-inline-insns-auto=50", "--param=inline-unit-growth=100"]


def packages() -> list[str]:
    return [
        ".".join([name, *marker.relative_to(folder).parent.parts])
        for name, folder in FOLDERS.items()
        for marker in Path(folder).rglob("__init__.py")
    ]


def compiled_modules(root: Path) -> list[Path]:
    """Each package names its hot modules in a file `compiled.txt`, as one glob a line."""
    listed = (
        (listing.parent, line)
        for listing in root.rglob("compiled.txt")
        for line in listing.read_text().splitlines()
        if line and not line.startswith("#")
    )
    return sorted({path for folder, glob in listed for path in folder.glob(glob) if path.stem != "__init__"})


def give_up(reason: str) -> None:
    if os.environ.get("MMTRACE_COMPILE") == "1":
        sys.exit(f"mmtrace: {reason}, and MMTRACE_COMPILE=1 insists on the compiled build")
    print(f"mmtrace: {reason}; installing the interpreted build, which is slower", file=sys.stderr)


def can_compile(flags: list[str]) -> bool:
    """Whether a one-line extension module builds here with these flags."""
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        Path("probe.c").write_text("#include <Python.h>\nPyMODINIT_FUNC PyInit_probe(void) { return 0; }\n")
        probe = Extension("probe", ["probe.c"], extra_compile_args=flags)
        command = build_ext(Distribution({"ext_modules": [probe]}))
        try:
            command.ensure_finalized()
            command.run()
        except COMPILER_ERRORS:
            return False
    return True


def translate() -> list[Extension]:
    """Have mypyc write the C: one library with all the code, and a stub for each module that loads it."""
    from mypyc.build import mypycify

    # mypyc names a module after its path, so the packages must stand in a folder called mmtrace.
    root = STAGE / "mmtrace"
    for package in PACKAGES:
        shutil.copytree(package, root / package, ignore=shutil.ignore_patterns("__pycache__"))
    os.environ["MYPYPATH"] = str(STAGE)
    arguments = ["--config-file=", "--explicit-package-bases", "--follow-imports=silent"]
    arguments += ["--ignore-missing-imports", "--no-site-packages", f"--cache-dir={os.devnull}"]
    arguments += map(str, compiled_modules(root))
    gc.disable()  # mypy makes millions of objects and keeps them all
    level = os.environ.get("MYPYC_OPT_LEVEL", "2")
    built = mypycify(
        arguments, group_name="mmtrace.native", multi_file=True, opt_level=level, debug_level="0"
    )
    gc.freeze()  # or Python would walk them all as it exits
    return cast(list[Extension], built)


def extensions() -> list[Extension]:
    building = {"bdist_wheel", "build", "build_ext"} & set(sys.argv)
    if not building:
        return []
    # Modules left by an earlier build would shadow this one's.
    for stale in [STAGE, *Path("build").glob("lib*"), *Path("build").glob("bdist*")]:
        shutil.rmtree(stale, ignore_errors=True)
    if os.environ.get("MMTRACE_COMPILE") == "0":
        return []
    if not can_compile([]):
        give_up("no C compiler works here")
        return []
    try:
        return translate()
    except (Exception, SystemExit) as error:  # mypyc prints what it refuses, and then exits
        give_up(f"mypyc failed ({error!r})")
        return []


class Unit(NamedTuple):
    """C files that the compiler reads as one, so that it parses the headers once and inlines across them."""

    extension: Extension
    sources: list[Path]
    flags: list[str]


def units(extension: Extension, light: list[str]) -> list[Unit]:
    """A unit for the modules of each folder, and one for the rest: mypyc's runtime, or a stub.

    All the folders named `packed` make one unit, since their inner loops call one another.
    """
    folders: dict[str, list[Path]] = defaultdict(list)
    for source in map(Path, extension.sources):
        # The C of mmtrace/verifier/log.py is __native_mmtrace___verifier___log.c.
        path = source.stem.split("___")[1:-1]
        folders["packed" if "packed" in path else "/".join(path)].append(source)
    flags = extension.extra_compile_args
    extra = {folder: INLINING if folder in HOTTEST else light for folder in folders if folder and light}
    return [Unit(extension, sources, flags + extra.get(folder, [])) for folder, sources in folders.items()]


class BuildOnAllCores(build_ext):
    """Compiles units side by side, and reuses those of the last build that have not changed."""

    def build_extensions(self) -> None:
        self.parallel = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        try:
            self.compile_all()
            super().build_extensions()  # only links
        except COMPILER_ERRORS as error:
            for extension in self.extensions:
                Path(self.get_ext_fullpath(extension.name)).unlink(missing_ok=True)
            self.extensions = []
            give_up(f"the C compiler failed ({error})")

    def compile_all(self) -> None:
        # Other compilers refuse gcc's flags, and a level that the user chose holds for all the code.
        is_default = "-O2" in self.extensions[0].extra_compile_args and "MYPYC_OPT_LEVEL" not in os.environ
        light = LIGHT if is_default and can_compile(LIGHT) else []
        work = [unit for extension in self.extensions for unit in units(extension, light)]
        # The largest go first, so that no core is left alone with one at the end.
        work.sort(key=lambda unit: -sum(source.stat().st_size for source in unit.sources))
        folder = Path(self.build_temp, "units")
        folder.mkdir(parents=True, exist_ok=True)
        self.precompile_header(folder / "first.h", work[-1].flags)
        with ThreadPoolExecutor(self.parallel) as pool:
            objects = list(pool.map(lambda unit: self.compile_unit(unit, folder), work))
        for unused in set(folder.iterdir()) - set(objects):
            unused.unlink()
        for unit, compiled in zip(work, objects, strict=True):
            unit.extension.sources = []
            unit.extension.extra_objects.append(str(compiled))

    def precompile_header(self, header: Path, flags: list[str]) -> None:
        """Parsing Python.h is nearly all the work of a stub. gcc takes a parsed copy if there is one."""
        header.write_text("#include <Python.h>\n")
        if command := getattr(self.compiler, "compiler_so", None):
            includes = [f"-I{folder}" for folder in self.compiler.include_dirs]
            arguments = [*command, *includes, *flags, "-x", "c-header", header, "-o", f"{header}.gch"]
            subprocess.run(arguments, capture_output=True)

    def compile_unit(self, unit: Unit, folder: Path) -> Path:
        """The unit's object file, which is named by a hash of all that went into it."""
        extension = unit.extension
        tools = [sys.version, version("mypy"), getattr(self.compiler, "compiler_so", None), unit.flags]
        inputs = [path.read_bytes() for path in [*unit.sources, *map(Path, extension.depends)]]
        name = hashlib.sha256(b"\0".join([repr(tools).encode(), *inputs])).hexdigest()[:20]
        source, result = folder / f"{name}.c", folder / f"{name}.o"
        if not result.exists():
            # The parsed header would put gcc's default parameters back in place of these.
            names = [] if INLINING[0] in unit.flags else ["first.h"]
            names += [path.as_posix() for path in unit.sources]
            source.write_text("".join(f'#include "{each}"\n' for each in names))
            includes = [".", "build/mmtrace", *extension.include_dirs]
            [made] = self.compiler.compile(
                [str(source)], self.build_temp, include_dirs=includes, extra_postargs=unit.flags
            )
            Path(made).replace(result)
        return result


setup(
    package_dir=FOLDERS,
    packages=packages(),
    ext_modules=extensions(),
    cmdclass={"build_ext": BuildOnAllCores},
)
