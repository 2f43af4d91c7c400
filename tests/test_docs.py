"""Every example in the manual runs, and the manual keeps up with the code."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import primewitness as pw
from primewitness.cli.main import COMMANDS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLE = re.compile(r"^```(pycon|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def read(page):
    return page.read_text(encoding="utf-8")


def run_console(text):
    prelude = f"primewitness() {{ '{sys.executable}' -m primewitness \"$@\"; }}; "
    for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
        done = subprocess.run(
            prelude + command,
            shell=True,
            capture_output=True,
            encoding="utf-8",
            env=os.environ | {"COLUMNS": "80", "PYTHONUTF8": "1"},
        )
        assert done.stderr == ""
        assert doctest.OutputChecker().check_output(expected, done.stdout, doctest.ELLIPSIS), (
            done.stdout
        )


@pytest.mark.parametrize(
    "page", [page for page in PAGES if EXAMPLE.search(read(page))], ids=lambda page: page.name
)
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for kind, text in EXAMPLE.findall(read(page)):
        if kind == "console":
            run_console(text)
        else:
            test = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), 0)
            runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
            assert runner.run(test, clear_globs=False).failed == 0
            names = test.globs


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(r"\]\(([\w./-]+)(?:#([\w-]+))?\)", read(page)):
        assert (page.parent / target).exists()
        if anchor:
            titles = re.findall(r"^#+ (.*)", read(page.parent / target), re.MULTILINE)
            assert anchor in [title.lower().replace(" ", "-") for title in titles]


def test_every_public_name_and_command_is_documented():
    api, commands = read(ROOT / "docs/api.md"), read(ROOT / "docs/cli.md")
    assert [name for name in pw.__all__ if f"`{name}" not in api] == []
    assert [name for name in pw.__all__ if not getattr(pw, name).__doc__] == []
    assert [name for name in COMMANDS if f"`{name}" not in commands] == []
