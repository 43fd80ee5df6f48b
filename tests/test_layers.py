"""Imports run one way through the package, so there is no cycle between its folders."""

import ast
from pathlib import Path

import gcbook

LAYERS = """
errors arguments yaml_text settings paths series parallel memory jit
io hrf prepare causality inference graph simulate study datasets voxels
parameters plot report runner cli __main__ chapters
"""


def test_no_module_imports_a_later_layer():
    rank, root = LAYERS.split().index, Path(gcbook.__file__).parent
    checked = 0
    for path in set(root.rglob("*.py")) - {root / "__init__.py"}:
        own = rank(path.relative_to(root).parts[0].removesuffix(".py"))
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            names = [node.module] if isinstance(node, ast.ImportFrom) else []
            names += [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            for name in (name for name in names if name.startswith("gcbook.")):
                assert rank(name.split(".")[1]) <= own, f"{path.name} imports {name}"
                checked += 1
    assert checked > 300
