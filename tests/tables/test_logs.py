"""A log of plays, however it was saved, gives the same plays or a clear refusal."""

import io
import json
from fractions import Fraction as F

import numpy as np
import pytest

from eflh_ref import InputError, load_scenario
from eflh_ref.tables.logs import read_log
from eflh_ref.tables.table import Settings

from ..helpers import fields, linear

TEXTS = [
    ["0.0", "0.0"],
    ["0.25", "-0.5"],
    ["-0.125", "1e-05"],
    ["1.0", "0.75"],
    ["0.5", "0.5"],
    ["-1.0", "0.1"],
]


@pytest.fixture
def read(tmp_path):
    """Reads a log as the plays of a game in dimension d. `marks` are the user's settings."""

    def read(data, d, rounds=6, **marks):
        box = {"name": "box", "lower": [-1] * d, "upper": [1] * d}
        scenario = load_scenario(fields(domain=box, losses=[linear(*[1] * d)] * rounds, horizon=9))
        path = tmp_path / "plays"
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        return [reply.x for reply in read_log(path, scenario, Settings(**marks)).replies]

    return read


def table(rows, mark=",", head=None, index=None, point="."):
    """The rows as text. `index` gives each round's first cell, and `point` is the decimal mark."""
    cells = [[c.replace(".", point) for c in row] for row in rows]
    cells = [[index(t), *row] for t, row in enumerate(cells, 1)] if index else cells
    return "".join(f"{mark.join(row)}\n" for row in ([head] if head else []) + cells)


def saved(write, array, **options):
    file = io.BytesIO()
    write(file, array, **options)
    return file.getvalue()


def names(rows, form):
    return [form.format(n) for n in range(1, len(rows[0]) + 1)]


def numbered(rows):
    return list(map(str, range(len(rows[0]))))


def backward(text):
    heading, *rows = text.splitlines(keepends=True)
    return heading + "".join(rows[::-1])


WRITERS = {
    "json array": lambda r: json.dumps(np.array(r, float).tolist(), indent=1),
    "json columns": lambda r: json.dumps(np.array(r, float).T.tolist()),
    "json lines": lambda r: "\n\n".join(json.dumps({"t": t, "x": x}) for t, x in enumerate(r)),
    "json lines of lists": lambda r: "\n".join(map(json.dumps, r)),
    "a vector's own plays": lambda r: json.dumps({"id": "mine", "plays": r}),
    "npy": lambda r: saved(np.save, np.array(r, float).squeeze()),
    "npy float32, by column": lambda r: saved(np.save, np.array(r, np.float32).T),
    "savetxt": lambda r: saved(np.savetxt, np.array(r, float), fmt="%.8e", header="my plays"),
    "pandas": lambda r: table(r, head=["", *numbered(r)], index=lambda t: str(t - 1)),
    "pandas, no index": lambda r: table(r, head=numbered(r)),
    "pandas, by date": lambda r: table(
        r, head=["day", *names(r, "w{}")], index="2020-01-0{}".format
    ),
    "write.csv": lambda r: table(r, head=['""', *names(r, '"V{}"')], index='"{}"'.format),
    "write.csv2": lambda r: table(r, ";", ['""', *names(r, '"V{}"')], '"{}"'.format, ","),
    "write.table": lambda r: table(r, " ", names(r, '"x{}"'), '"{}"'.format),
    "matlab ascii": lambda r: "% plays\n" + "".join(f"   {'   '.join(row)}\r\n" for row in r),
    "matlab, by column": lambda r: table(zip(*r)),
    "decimal commas": lambda r: table(r, "\t", point=","),
    "quoted decimal commas": lambda r: table([[f'"{c}"' for c in row] for row in r], point=","),
    "title row": lambda r: "Plays of run 3,,\n,,\n" + table(r, head=names(r, "x{}")) + ",,\n\n",
    "title with a number": lambda r: "Run 3\n" + table(r, " "),
    "excel": lambda r: ("sep=;\n" + table(r, ";", ["t", *names(r, "x{}")], str)).encode(
        "utf-8-sig"
    ),
    "utf-16": lambda r: table(r, "\t", names(r, "größe {}")).replace("-", "−").encode("utf-16"),
    "newest first": lambda r: backward(table(r, head=["t", *names(r, "x{}")], index=str)),
    "newest first, by time": lambda r: backward(table(r, ",", ["time", *names(r, "x{}")], str)),
    "newest first, by date": lambda r: backward(
        table(r, ";", ["Datum", *names(r, "w{}")], lambda t: f"{t + 12}.01.2020", ",")
    ),
    "newest first, in json lines": lambda r: "\n".join(
        json.dumps({"t": t, "x": x}) for t, x in reversed(list(enumerate(r, 1)))
    ),
    "shuffled": lambda r: table(
        sorted(([str(t), *x] for t, x in enumerate(r, 1)), key=lambda row: row[1]),
        head=["round", *names(r, "x{}")],
    ),
    "a column of lists": lambda r: table([[f'"[{", ".join(x)}]"'] for x in r], ",", "tx", str),
    "a column of arrays": lambda r: table([[f"[{' '.join(x)}]"] for x in r], ",", "tx", str),
    "more columns": lambda r: table(
        [[*x, "7.5"] for x in r], head=["t", *names(r, "x_{}"), "loss"], index=str
    ),
}


@pytest.mark.parametrize("d", [1, 2])
@pytest.mark.parametrize("writer", WRITERS)
def test_every_layout_gives_the_same_plays(read, writer, d):
    rows = [row[:d] for row in TEXTS]
    assert read(WRITERS[writer](rows), d) == [tuple(map(F, row)) for row in rows]


@pytest.mark.parametrize("writer", WRITERS)
def test_too_few_rows_are_never_read(read, writer):
    with pytest.raises(InputError, match=r"too few|layout"):
        read(WRITERS[writer](TEXTS[:5]), 2)


@pytest.mark.parametrize("heading", ["", "t,x1,x2\n", "round,a,b\n"])
@pytest.mark.parametrize("cell", ["", "n/a", "#DIV/0!", "about 0.5"])
def test_a_damaged_first_row_does_not_turn_the_table_on_its_side(read, heading, cell):
    # The other two rows alone would fit as three plays in columns.
    with pytest.raises(InputError, match=f"line {1 + bool(heading)}, column 2"):
        read(f"{heading}1,{cell},0.5\n2,0.7,0.3\n3,0.9,0.1\n", 2, rounds=3)


def test_nor_does_a_missing_row(read):
    for heading in ("t,x1,x2\n", ""):
        with pytest.raises(InputError, match="too few"):
            read(f"{heading}1,0.5,0.5\n2,0.7,0.3\n", 2, rounds=3)
    with pytest.raises(InputError, match="line 2, column 3 is empty"):
        read("t,x1,x2\n1,0.5,\n2,0.7,\n3,0.9,\n", 2, rounds=3)


@pytest.mark.parametrize("heading", ["V1,V2,V3", "2020-01-13,2020-01-14,2020-01-15"])
def test_a_headed_column_for_each_round(read, heading):
    assert read(f"{heading}\n0,0.5,1\n0,0.25,-1\n", 2, rounds=3) == [(0, 0), (0.5, 0.25), (1, -1)]


def test_an_ambiguous_table_asks_for_a_choice(read):
    with pytest.raises(InputError, match=r"ambiguous.*--decimal point or .*--decimal comma"):
        read("0,5\n1,25\n", 1, rounds=2)
    assert read("0,5\n1,25\n", 1, rounds=2, decimal=",") == [(F(1, 2),), (F(5, 4),)]
    assert read("0,5\n1,25\n", 1, rounds=2, decimal=".") == [(5,), (25,)]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ("", "no rows of numbers"),
        ('sep="\n' + table(TEXTS), "line 1 makes the quotation mark"),
        (table(TEXTS + TEXTS[:1]), "too many rows.*leave out"),
        (table([[*row, "0.5"] for row in TEXTS]), "layout is unclear"),
        (table([row[:1] for row in TEXTS], index=str), "layout is unclear"),
        (table(TEXTS, ",", ["t", "x1", "x2"], str).replace("1,0.0,", "1,,"), "line 2, column 2"),
        (table(TEXTS, ",", ["t", "x1", "x2"], lambda t: str(t - (t == 3))), "line 4.*repeats"),
        (table(TEXTS, ",", ["t", "x1", "x2"], lambda t: str(t + (t > 3))), "line 5.*skips"),
        (
            table(TEXTS, ",", ["date", "x1", "x2"], lambda t: f"0{t * 3 % 7}/0{7 - t}/2020"),
            "ambiguous",
        ),
        (table(TEXTS, ",", ["t", "x1", "x2"], lambda t: "" if t == 3 else str(t)), "not a round"),
        (table(TEXTS).replace("0.75", '"0.75'), "line 4: a quotation mark is never closed"),
        (table(TEXTS).replace("0.75", "nan"), "line 4, column 2"),
        (table(TEXTS).replace("0.75", "0.7x"), "line 4, column 2: '0.7x'"),
        (table(TEXTS).replace(",0.75", ""), "line 4 has 1 column,"),
        (
            "\n".join(json.dumps({"t": max(t, 1), "x": x}) for t, x in enumerate(TEXTS)),
            "line 2: column 't' repeats",
        ),
        ('// my plays\n{"x": [0, 0]}\n', "broken JSON at line 1"),
        ("[1, 2]\n[1, \n", "line 2: broken JSON"),
        (saved(np.savez, np.zeros(3)), "zip file"),
        (saved(np.save, np.array([{}])), "not a readable .npy"),
        (saved(np.save, np.zeros((6, 2)))[:-9], "not a readable .npy"),
        (saved(np.save, np.zeros((6, 2), complex)), "complex"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_logs(read, data, words):
    with pytest.raises(InputError, match=words):
        read(data, 2)
