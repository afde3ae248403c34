"""The manual's examples run: each `sh` block that uses mmtrace, jq or E, and then each Python session."""

import doctest
import os
import re
import shutil
import subprocess
import sys

import pytest
from support import FIXTURES, ROOT, debian, program

from mmtrace.verifier import Limits

PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md"))]


def commands(page):
    blocks = re.findall(r"(?ms)^```sh\n(.*?)^```", page.read_text())
    return [
        line
        for block in blocks
        for line in block.splitlines()
        if line.startswith(("mmtrace ", "jq ", "eprover "))
    ]


def examples():
    return [page for page in PAGES if commands(page) or ">>> " in page.read_text()]


@pytest.mark.slow
@pytest.mark.parametrize("page", examples(), ids=lambda page: page.name)
def test_examples(page, tmp_path, monkeypatch):
    shutil.copytree(FIXTURES, tmp_path / "fixtures")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHON", sys.executable)
    for command in commands(page):
        if "set.mm" in command and not os.path.exists("set.mm"):
            os.symlink(debian("set.mm"), "set.mm")
        if not command.startswith("mmtrace "):
            program(command.split()[0])
        script = f'mmtrace() {{ "$PYTHON" -m mmtrace.cli "$@"; }}; set -o pipefail; {command}'
        result = subprocess.run(["bash", "-c", script], capture_output=True, text=True)
        assert result.returncode == 0, (command, result.stderr)
        assert result.stdout or " -o " in command, command
    test = doctest.DocTestParser().get_doctest(
        re.sub(r"(?m)^```", "\n```", page.read_text()), {}, page.name, None, 0
    )
    assert doctest.DocTestRunner().run(test).failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]+)#?([^)]*)\)", page.read_text()):
        assert (page.parent / target).exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", (page.parent / target).read_text())
            assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings], (
                anchor
            )


def test_the_stated_limits_are_the_real_ones():
    stated = re.findall(r"(?m)^\| `([a-z-]+)` \| ([\d,]+) \|", (ROOT / "docs/limits.md").read_text())
    assert {
        name.replace("-", "_"): int(value.replace(",", "")) for name, value in stated
    } == Limits()._asdict()
