"""The code is laid out as docs/CONTRIBUTING.md says, and its public names explain themselves."""

import ast
import inspect
import pydoc
import subprocess
import sys
from dataclasses import dataclass
from importlib.util import resolve_name
from pathlib import Path

import pytest

import eflh_ref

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
            "protocol",
            "tables",
            "bounds",
            "regret",
            "oracle",
            "adversaries",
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
            "link",
            "evidence",
            "claims",
            "coq",
            "report",
            "__main__",
        )
    ),
]
SOURCES = sorted(
    p.relative_to(ROOT) for top in ("eflh_ref", "proofs_check") for p in (ROOT / top).rglob("*.py")
)


def imported_parts(path, text):
    """The parts, such as eflh_ref.tables, from which the module at `path` imports."""
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), ".".join(path.parts[:-1]))
            yield from (".".join(f"{base}.{name.name}".split(".")[:2]) for name in node.names)
        elif isinstance(node, ast.Import):
            yield from (".".join(name.name.split(".")[:2]) for name in node.names)


def wrong_way(path, text):
    """The parts that the module imports, though they come after its own."""
    own_part = ".".join(path.with_suffix("").parts[:2])
    later = ORDER[ORDER.index(own_part) + 1 :]
    return set(imported_parts(path, text)) & set(later)


def test_imports_point_one_way():
    inner = [path for path in SOURCES if path.parts[1] != "__init__.py"]
    assert [path for path in inner if wrong_way(path, (ROOT / path).read_text("utf-8"))] == []
    spec = next(path for path in SOURCES if path.name == "algorithm_1.py")
    assert wrong_way(spec, "from ..tables import cells") == {"eflh_ref.tables"}


@pytest.mark.parametrize(
    "path", [p for p in SOURCES if p.name == "__init__.py" and len(p.parts) > 2], ids=str
)
def test_a_folder_says_what_it_is_for_and_holds_no_logic(path):
    module = ast.parse((ROOT / path).read_text("utf-8"))
    assert ast.get_docstring(module)
    assert {type(node) for node in module.body[1:]} <= {ast.ImportFrom, ast.Assign, ast.AnnAssign}


def loaded_by(statement):
    """The lines of ours that a new interpreter loads for this statement, and if it loads NumPy."""
    report = "for m in list(sys.modules.values()): print(getattr(m, '__file__', None) or '')"
    command = [sys.executable, "-c", f"import sys\n{statement}\n{report}"]
    files = [Path(line) for line in subprocess.check_output(command, text=True).splitlines()]
    ours = [file for file in files if file.is_relative_to(ROOT / "eflh_ref")]
    lines = sum(len(file.read_text("utf-8").splitlines()) for file in ours)
    return lines, any("numpy" in file.parts for file in files)


def test_the_three_algorithms_stand_alone():
    lines, has_numpy = loaded_by("from eflh_ref.paper import algorithm_1, algorithm_2, algorithm_3")
    assert 0 < lines <= 2200
    assert not has_numpy
    lines, has_numpy = loaded_by("from eflh_ref import FloatLearner")
    assert lines > 2200
    assert has_numpy


def test_type_checkers_and_help_see_the_names_that_load_on_first_use():
    tree = ast.parse(inspect.getsource(eflh_ref))
    imports = [node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom) and node.level]
    for_type_checkers = {node.module: [name.name for name in node.names] for node in imports}
    assert for_type_checkers == eflh_ref._NAMES_IN
    assert set().union(*for_type_checkers.values()) == set(eflh_ref.__all__)
    assert "class Learner" in pydoc.render_doc(eflh_ref, renderer=pydoc.plaintext)
    assert not hasattr(eflh_ref, "Lerner")


def undocumented(thing):
    """The names, among a function or a class and its public methods, that have no docstring."""
    members = {thing.__name__: thing}
    if inspect.isclass(thing):
        for name, member in inspect.getmembers(thing):
            is_method = inspect.isfunction(member) or inspect.ismethod(member)
            if not name.startswith("_") and (is_method or isinstance(member, property)):
                members[name] = member
    missing = []
    for name, member in members.items():
        text = inspect.getdoc(member) or ""
        # A dataclass with no docstring is given its signature as one.
        if not text or text.startswith(f"{name}("):
            missing.append(name)
    return missing


@pytest.mark.parametrize("name", eflh_ref.__all__)
def test_every_public_name_and_method_has_a_docstring(name):
    assert undocumented(getattr(eflh_ref, name)) == []


def test_a_missing_docstring_is_noticed():
    @dataclass
    class Bare:
        def method(self):
            pass

    assert undocumented(Bare) == ["Bare", "method"]
