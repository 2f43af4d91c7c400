"""The layers of docs/architecture.md."""

import ast
import re
from pathlib import Path

import primewitness as pw

PACKAGE = Path(pw.__file__).parent
ARCHITECTURE = (Path(__file__).parents[1] / "docs/architecture.md").read_text(encoding="utf-8")


def imported_parts(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("primewitness"):
            yield from node.module.split(".")[1:2] or [alias.name for alias in node.names]


def test_imports_point_down():
    table = ARCHITECTURE.partition("| Layer")[2].partition("\n\n")[0]
    order = re.findall(r"`(\w+)(?:/|\.py)`", table)
    for path in set(PACKAGE.rglob("*.py")) - set(PACKAGE.glob("__*__.py")):
        part = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        above = order[: order.index(part)]
        assert not set(imported_parts(path)) & set(above), path


def test_only_the_command_line_prints():
    for path in set(PACKAGE.rglob("*.py")) - set((PACKAGE / "cli").glob("*.py")):
        names = [
            node
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
            if isinstance(node, ast.Name)
        ]
        assert "print" not in [node.id for node in names], path


def test_nothing_is_public_by_accident():
    assert {name for name in dir(pw) if not name.startswith("_")} == set(pw.__all__)
