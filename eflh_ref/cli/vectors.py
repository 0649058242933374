"""`eflh vectors`: export the test vectors."""

import json
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from ..oracle.suite import SCHEMA_FILE, VECTOR_FILES, packaged, vectors
from ..oracle.vectors.generator import generate
from ..scenario.format import FORMAT, fields_text
from ..text_files import label, write_atomically
from . import options
from .shell import columns, progress


def register(commands: Any) -> None:
    """Add `eflh vectors` and its options to the subcommands."""
    parser = options.command(
        commands,
        "vectors",
        _vectors,
        "vectors my-tests/",
        "vectors --all > vectors.json",
        "vectors --id basic-round-32 > case.json",
    )
    group = parser.add_mutually_exclusive_group()
    group.add_argument("folder", nargs="?", type=Path, metavar="DIR", help="write every file here")
    group.add_argument("--list", action="store_true", help="print each id, and what it is after")
    group.add_argument("--id", help="print one vector's scenario")
    group.add_argument("--schema", action="store_true", help="print the JSON Schema")
    parser.add_argument(
        "--all", action="store_true", help="print or list every file, not only vectors.json"
    )
    parser.add_argument("--regenerate", action="store_true", help="compute the vectors afresh")
    parser.add_argument("--json", action="store_true", help="print the vectors (the default)")


def _vectors(args: Namespace) -> None:
    """Export the test vectors: to standard output, or with their schema to DIR."""

    def contents(name: str) -> bytes:
        return generate(vectors(files=[name]), progress) if args.regenerate else packaged(name)

    if args.list:
        listed = vectors(files=VECTOR_FILES if args.all else VECTOR_FILES[:1])
        print(columns([(vector["id"], vector["after"]) for vector in listed], str.ljust))
    elif args.id is not None:
        (vector,) = vectors([args.id])
        print(fields_text(vector["scenario"]), end="")
    elif args.schema:
        sys.stdout.buffer.write(packaged(SCHEMA_FILE))
    elif args.folder is not None:
        for name in VECTOR_FILES:
            write_atomically(args.folder / name, contents(name))
        write_atomically(args.folder / SCHEMA_FILE, packaged(SCHEMA_FILE))
        print(f"wrote {', '.join(VECTOR_FILES)} and {SCHEMA_FILE} in {label(args.folder)}")
    elif args.all:
        every = [one for name in VECTOR_FILES for one in json.loads(contents(name))["vectors"]]
        print(json.dumps({"format": FORMAT, "vectors": every}))
    else:
        sys.stdout.buffer.write(contents(VECTOR_FILES[0]))
