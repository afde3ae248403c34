"""The files of `make dist`, each in a new environment with no C compiler. Run by `make test-dist`."""

import os
import re
import sys
import tomllib
from pathlib import Path

import pytest
from installs import NO_COMPILER, assert_works, run
from support import ROOT, missing

pytestmark = pytest.mark.slow


@pytest.fixture
def dist():
    return Path(os.environ.get("MMTRACE_DIST") or missing("`make test-dist` to build the files"))


def oldest_librt():
    dependencies = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    return "librt==" + re.search(r"librt>=([\d.]+)", " ".join(dependencies))[1]


@pytest.mark.parametrize(
    ("glob", "build"),
    [("*-manylinux*.whl", "compiled"), ("*-py3-none-any.whl", "interpreted"), ("*.tar.gz", "interpreted")],
)
def test_every_command_works_and_gives_the_same_bytes(tmp_path, dist, glob, build):
    [file] = dist.glob(glob)
    run(sys.executable, "-m", "venv", "--without-pip", "env", cwd=tmp_path)
    pip = [sys.executable, "-m", "pip", "--python", "env/bin/python"]
    run(*pip, "install", "--no-compile", file, oldest_librt(), cwd=tmp_path, **NO_COMPILER)
    [installed] = tmp_path.glob("env/lib/*/site-packages/mmtrace")
    assert_works(tmp_path / "env/bin/mmtrace", installed, build, tmp_path)
