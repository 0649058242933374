"""`eflh vectors`: export the test vectors."""

import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from ..oracle.suite import packaged, vectors
from ..oracle.vectors.generator import generate
from ..scenario.format import fields_text
from ..text_files import label, write_atomically
from . import options
from .shell import columns, progress


def register(commands: Any) -> None:
    parser = options.command(
        commands,
        "vectors",
        _vectors,
        "vectors my-tests/",
        "vectors --id basic-round-32 > case.json",
    )
    group = parser.add_mutually_exclusive_group()
    group.add_argument("folder", nargs="?", type=Path, metavar="DIR", help="write both files here")
    group.add_argument("--list", action="store_true", help="print each id, and what it is after")
    group.add_argument("--id", help="print one vector's scenario")
    group.add_argument("--schema", action="store_true", help="print the JSON Schema")
    parser.add_argument("--regenerate", action="store_true", help="compute the vectors afresh")
    parser.add_argument("--json", action="store_true", help="print the vectors (the default)")


def _vectors(args: Namespace) -> None:
    """Export the test vectors: to standard output, or with their schema to DIR."""
    if args.list:
        print(columns([(v["id"], v["after"]) for v in vectors()], str.ljust))
    elif args.id is not None:
        print(fields_text(vectors([args.id])[0]["scenario"]), end="")
    elif args.schema:
        sys.stdout.buffer.write(packaged("vectors.schema.json"))
    else:
        fresh = args.regenerate and generate(lambda plans: progress(plans, len(plans), "case"))
        data = fresh or packaged("vectors.json")
        if args.folder is None:
            sys.stdout.buffer.write(data)
            return
        write_atomically(args.folder / "vectors.json", data)
        write_atomically(args.folder / "vectors.schema.json", packaged("vectors.schema.json"))
        print(f"wrote vectors.json and vectors.schema.json in {label(args.folder)}")
