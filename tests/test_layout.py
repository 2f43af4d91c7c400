"""Each folder is a layer, and imports only from those below it."""

import ast
import re
from pathlib import Path

import primewitness as pw

PACKAGE = Path(pw.__file__).parent
TESTS = Path(__file__).parent
ARCHITECTURE = (TESTS.parent / "docs/architecture.md").read_text(encoding="utf-8")
LAYERS = re.findall(r"^\| `(\w+)(?:/|\.py)` \|", ARCHITECTURE.partition("\n## ")[0], re.MULTILINE)


def nodes(path, kind):
    tree = ast.parse(path.read_text(encoding="utf-8"))
    return [node for node in ast.walk(tree) if isinstance(node, kind)]


def imported_parts(path):
    names = [alias.name for node in nodes(path, ast.Import) for alias in node.names]
    for node in nodes(path, ast.ImportFrom):
        assert node.level == 0, path
        names += [f"{node.module}.{alias.name}" for alias in node.names]
    return {name.split(".")[1] for name in names if name.startswith("primewitness.")}


def test_the_folders_are_the_documented_layers():
    folders = {path.parent.name for path in PACKAGE.glob("*/__init__.py")}
    loose = {path.stem for path in PACKAGE.glob("*.py")}
    assert loose == {"__init__", "__main__", "verdict", "errors"}
    assert folders | {"verdict", "errors"} == set(LAYERS)
    assert [path for path in (PACKAGE / "engines/c").iterdir() if not path.is_dir()] == []


def test_imports_point_down():
    for path in set(PACKAGE.rglob("*.py")) - set(PACKAGE.glob("__*__.py")):
        layer = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        assert not imported_parts(path) & set(LAYERS[: LAYERS.index(layer)]), path


def test_the_tests_mirror_the_source():
    for path in TESTS.rglob("test_*.py"):
        assert (PACKAGE / path.parent.relative_to(TESTS)).is_dir(), path


def test_only_the_command_line_prints():
    for path in set(PACKAGE.rglob("*.py")) - set((PACKAGE / "cli").glob("*.py")):
        assert "print" not in [node.id for node in nodes(path, ast.Name)], path


def test_nothing_is_public_by_accident():
    assert {name for name in dir(pw) if not name.startswith("_")} == set(pw.__all__)
