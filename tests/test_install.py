"""Installing from a copy of the source. The files of a release are tested in test_dist.py."""

import shutil
import sys

import pytest
from installs import NO_COMPILER, assert_works, run
from support import DEMO, PACKAGES, ROOT, mmtrace, program

PIP_INSTALL = [sys.executable, "-m", "pip", "install", "--no-deps"]
FELL_BACK = "installing the interpreted build"


@pytest.fixture
def source(tmp_path):
    source = tmp_path / "source"
    for package in ["api", *PACKAGES]:
        shutil.copytree(ROOT / package, source / package, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "setup.py", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    return source


@pytest.mark.slow
def test_an_editable_install_follows_the_source(tmp_path, source):
    run(sys.executable, "-m", "venv", "--without-pip", "env", cwd=tmp_path)
    python = tmp_path / "env/bin/python"
    pip = [sys.executable, "-m", "pip", "--python", python]
    run(*pip, "install", "--no-deps", "-e", source, "librt", "mypy-extensions", "orjson", cwd=tmp_path)
    (source / "api/added.py").write_text("WORD = 'edited'")
    code = f"import mmtrace.added; print(mmtrace.added.WORD, mmtrace.read_proof({str(DEMO)!r}, 'mp2').status)"
    assert run(python, "-c", code, cwd=tmp_path).stdout == "edited verified\n"


@pytest.mark.slow
def test_an_install_from_git_with_no_compiler(tmp_path, source):
    git = [program("git"), "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for arguments in (["init"], ["add", "."], ["commit", "-m", "test"]):
        run(*git, *arguments, cwd=source)
    site, url = tmp_path / "site", f"git+{source.as_uri()}"
    result = run(*PIP_INSTALL, "--verbose", "--target", site, url, cwd=tmp_path, **NO_COMPILER)
    assert FELL_BACK in result.stderr
    assert_works(site / "bin/mmtrace", site / "mmtrace", "interpreted", tmp_path, PYTHONPATH=str(site))


class TinyBuild:
    """The project with one small module to compile in place of the real ones, which take a minute."""

    def __init__(self, source):
        self.source, self.site = source, source.parent / "site"
        for listing in source.rglob("compiled.txt"):
            listing.unlink()
        (source / "runtime/compiled.txt").write_text("tiny.py")
        self.returns("1")

    def returns(self, expression):
        (self.source / "runtime/tiny.py").write_text(f"def answer() -> int:\n    return {expression}\n")

    def install(self, **settings):
        """What the build printed."""
        shutil.rmtree(self.site, ignore_errors=True)
        options = ["--verbose", "--no-build-isolation", "--no-compile", "--target", self.site]
        result = run(*PIP_INSTALL, *options, ".", cwd=self.source, **settings)
        return result.stdout + result.stderr

    def answer(self):
        code = "from mmtrace.runtime.tiny import answer; print(answer(), type(answer).__name__)"
        value, kind = run(sys.executable, "-c", code, cwd=self.site).stdout.split()
        return value, "interpreted" if kind == "function" else "compiled"

    def objects(self):
        return {(path, path.stat().st_mtime_ns) for path in self.source.glob("build/temp*/units/*.o")}


@pytest.fixture
def tiny(source):
    program("gcc")
    return TinyBuild(source)


@pytest.mark.slow
def test_clang_compiles_it_too(tiny):
    assert FELL_BACK not in tiny.install(CC=program("clang"))
    assert tiny.answer() == ("1", "compiled")


@pytest.mark.slow
def test_a_rebuild_reuses_only_what_has_not_changed(tiny):
    assert FELL_BACK not in tiny.install()
    assert tiny.answer() == ("1", "compiled")
    before = tiny.objects()
    tiny.returns("2")
    tiny.install()
    assert tiny.answer() == ("2", "compiled")
    assert len(tiny.objects()) == len(before) and before - tiny.objects() and before & tiny.objects()


@pytest.mark.slow
def test_a_new_warning_leaves_an_interpreted_install(tiny):
    # The probe of the compiler gets through, and mypyc's -Werror then stops the real code.
    warning = {"CC": "gcc", "CFLAGS": "-Wunused-parameter"}
    assert FELL_BACK in tiny.install(**warning)
    assert tiny.answer() == ("1", "interpreted")
    assert "insists on the compiled build" in tiny.install(**warning, MMTRACE_COMPILE="1", code=1)


@pytest.mark.slow
def test_a_failure_to_link_leaves_no_compiled_module_behind(tiny, tmp_path):
    (tmp_path / "link").write_text('case "$*" in *runtime/tiny.*.so*) exit 1;; esac; exec gcc -shared "$@"')
    assert FELL_BACK in tiny.install(LDSHARED=f"sh {tmp_path / 'link'}")
    assert tiny.answer() == ("1", "interpreted") and not list(tiny.site.rglob("*.so"))


@pytest.mark.slow
def test_code_that_mypyc_refuses_is_installed_interpreted(tiny):
    tiny.returns("'one'")
    assert FELL_BACK in tiny.install()
    assert tiny.answer() == ("one", "interpreted")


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
