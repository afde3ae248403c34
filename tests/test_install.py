"""The package as a user gets it: built from a copy of the source, and run from somewhere else."""

import os
import shutil
import subprocess
import sys

import pytest
from support import DEMO, ROOT, mmtrace, program

pytestmark = pytest.mark.slow
PACKAGES = ["runtime", "schemas", "reorder", "verifier", "reconstruction"]
PACKAGES += ["importer", "exporter", "library", "render", "cli"]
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
    f"uses {DEMO} -t ladder",
    "export t.zst --format mm",
    "reorder t.zst --policy no-worse --format jsonl",
    "reorder t.zst --policy black-white --format jsonl",
    "schema",
]


def run(*command, cwd, **environment):
    result = subprocess.run(command, cwd=cwd, env=os.environ | environment, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture
def source(tmp_path):
    source = tmp_path / "source"
    for package in ["api", *PACKAGES]:
        shutil.copytree(ROOT / package, source / package, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "setup.py", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    return source


def test_an_editable_install_follows_the_source(tmp_path, source):
    run(sys.executable, "-m", "venv", "env", cwd=tmp_path)
    python = tmp_path / "env/bin/python"
    run(
        python,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "-e",
        source,
        "librt",
        "mypy-extensions",
        "orjson",
        cwd=tmp_path,
    )
    (source / "api/added.py").write_text("WORD = 'edited'")
    code = f"import mmtrace.added; print(mmtrace.added.WORD, mmtrace.read_proof({str(DEMO)!r}, 'mp2').status)"
    assert run(python, "-c", code, cwd=tmp_path, PYTHONPATH="") == "edited verified\n"


def distribution(kind, source, environment):
    if kind == "git":
        git = [program("git"), "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for arguments in (["init"], ["add", "."], ["commit", "-m", "test"]):
            run(*git, *arguments, cwd=source)
        return f"git+{source.as_uri()}"
    run(sys.executable, "-m", "build", f"--{kind}", cwd=source, **environment)
    return str(next((source / "dist").iterdir()))


@pytest.mark.parametrize(
    ("kind", "build"), [("wheel", "interpreted"), ("git", "interpreted"), ("sdist", "compiled")]
)
def test_every_command_works_and_gives_the_same_bytes(tmp_path, source, kind, build):
    site, elsewhere = tmp_path / "site", tmp_path / "elsewhere"
    if build == "compiled":
        program("cc")
    environment = NO_COMPILER if build == "interpreted" else {"MYPYC_OPT_LEVEL": "0"}
    install = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-cache-dir", "--target", site]
    run(*install, distribution(kind, source, environment), cwd=tmp_path, **environment)
    elsewhere.mkdir()

    def installed(*arguments):
        return run(site / "bin/mmtrace", *arguments, cwd=elsewhere, PYTHONPATH=str(site))

    assert f"({build})" in installed("--version")
    assert sorted(path.parent.name for path in site.glob("mmtrace/*/py.typed")) == sorted(PACKAGES)
    assert (site / "mmtrace/schemas/trace.schema.json").exists()
    for command in EVERY_COMMAND:
        assert installed(*command.split()) == mmtrace(*command.split(), cwd=tmp_path).stdout, command
    assert (elsewhere / "t.zst").read_bytes() == (tmp_path / "t.zst").read_bytes()


@pytest.mark.parametrize(
    ("module", "extra", "arguments"),
    [
        ("pyarrow", "parquet", ["export", DEMO, "--format", "steps", "-o", "steps.parquet"]),
        ("distributed", "dask", ["reorder", DEMO, "--scheduler", "tcp://127.0.0.1:1"]),
    ],
)
def test_a_missing_extra_is_named_with_its_install_command(tmp_path, module, extra, arguments):
    (tmp_path / f"{module}.py").write_text("raise ImportError")
    result = mmtrace(*arguments, cwd=tmp_path)
    assert result.returncode == 2
    assert f'pip install ".[{extra}]"' in result.stderr
