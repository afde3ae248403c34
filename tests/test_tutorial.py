"""The tutorial's commands print what it shows. Run this file to put their present output into the page."""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

PAGE = Path(__file__).parent.parent / "docs/tutorial.md"
BLOCK = re.compile(r"(?ms)^```(?:text (\S+)|console)\n(.*?)^```")


def followed(text, folder):
    """The page, with each file saved in `folder`, and each command followed by what it prints there."""

    def run(command):
        script = f'mmtrace() {{ "{sys.executable}" -m mmtrace "$@"; }}; {command} 2>&1'
        unbuffered = os.environ | {"PYTHONUNBUFFERED": "1"}
        return subprocess.run(
            ["bash", "-c", script], cwd=folder, env=unbuffered, stdout=subprocess.PIPE, text=True
        ).stdout

    def follow(block):
        name, body = block.groups()
        if name:
            (folder / name).write_text(body)
            return block[0]
        commands = re.findall(r"(?m)^\$ (.*)", body)
        return "```console\n" + "".join(f"$ {command}\n{run(command)}" for command in commands) + "```"

    return BLOCK.sub(follow, text)


def test_the_tutorial_shows_what_its_commands_print(tmp_path):
    text = PAGE.read_text()
    assert followed(text, tmp_path) == text
    assert "1 verified" in text and (tmp_path / "twice.html").exists()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        PAGE.write_text(followed(PAGE.read_text(), Path(scratch)))
