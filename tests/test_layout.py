import ast
from importlib.util import resolve_name

import pytest

from .helpers import ROOT

# Each part may import only from itself and from those before it.
ORDER = [
    *(
        f"eflh_ref.{part}"
        for part in (
            "errors",
            "limits",
            "progress",
            "text_files",
            "arithmetic",
            "setting",
            "paper",
            "variants",
            "learner",
            "fast",
            "scenario",
            "tables",
            "regret",
            "bounds",
            "oracle",
            "cli",
            "__main__",
        )
    ),
    *(
        f"proofs_check.{part}"
        for part in (
            "checker",
            "notation",
            "facts",
            "model",
            "surrogate_model",
            "statements",
            "proofs",
            "evidence",
            "live",
            "claims",
            "report",
            "__main__",
        )
    ),
]
SOURCES = sorted(
    p.relative_to(ROOT) for top in ("eflh_ref", "proofs_check") for p in (ROOT / top).rglob("*.py")
)


def imported_parts(path, text):
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), ".".join(path.parts[:-1]))
            yield from (".".join(f"{base}.{name.name}".split(".")[:2]) for name in node.names)
        elif isinstance(node, ast.Import):
            yield from (".".join(name.name.split(".")[:2]) for name in node.names)


def wrong_way(path, text):
    later = ORDER[ORDER.index(".".join(path.with_suffix("").parts[:2])) + 1 :]
    return set(imported_parts(path, text)) & set(later)


def test_imports_point_one_way():
    inner = [path for path in SOURCES if path.parts[1] != "__init__.py"]
    assert [path for path in inner if wrong_way(path, (ROOT / path).read_text("utf-8"))] == []
    spec = next(path for path in SOURCES if path.name == "algorithm_1.py")
    assert wrong_way(spec, "from ..tables import cells") == {"eflh_ref.tables"}


@pytest.mark.parametrize("path", [p for p in SOURCES if p.name == "__init__.py"], ids=str)
def test_a_folder_says_what_it_is_for_and_holds_no_logic(path):
    module = ast.parse((ROOT / path).read_text("utf-8"))
    assert ast.get_docstring(module)
    assert {type(node) for node in module.body[1:]} <= {ast.ImportFrom, ast.Assign, ast.AnnAssign}
