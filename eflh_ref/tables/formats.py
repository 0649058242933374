"""Files that are no tables. Each is refused by name, with how to save a table in its place."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from ..errors import InputError
from ..text_files import decode

_HEAD = 10_000  # This many characters show a format.
# A binary file is known by its first bytes.
_BINARY = {
    rb"PK\x03\x04": "a zip file, such as .xlsx or .npz",
    rb"\xd0\xcf\x11\xe0": "an Excel .xls file",
    rb"\x1f\x8b": "a gzip file, such as .rds",
    rb"MATLAB .{0,15}MAT-file": "a MATLAB .mat file",
    rb"\x89HDF": "an HDF5 file",
    rb"PAR1": "a Parquet file",
    rb"\x80[\x04\x05]": "a pickle",
}
_PRINTED = "has arrays as {} prints them; save them with {}"
_NO_TIME = r"\d:(?![0-5]\d\b(?!\.))"  # "1 10:30" is a row with a time, and not LIBSVM.
# These would pass for tables, and give the wrong numbers.
_MISREAD = {
    rf"\A(#.*\n)*[-+\d][\d.,]* (qid:\d+ )?(?=[\s\S]*?{_NO_TIME})(\d+:[-+.\deE]++ *)+(#.*)?$": (
        "is in the LIBSVM format; read it with scikit-learn's load_svmlight_file, and save a CSV"
    ),
    r"\A[-+\d][^|,;\t\n]*( ('\w+)?\|\w|\|[^|,;\t\n]* [a-z]\w*:-?\.?\d)": (
        "is in the format of Vowpal Wabbit; save a CSV, with a column for each feature"
    ),
    r"\[[-+.\de, ]*\d\.?,? +\.\.\.,? +-?\d": _PRINTED.format("NumPy", "numpy.savetxt"),
    r"^ *\[\d+\] +-?\d": _PRINTED.format("R", "write.csv"),
    r"^\d+(×\d+|-element) \w+\{|\d +… +-?\d|⋮": _PRINTED.format("Julia", "writedlm"),
}
# These are blamed only if the text cannot be read.
_UNREAD = {
    r"^ *\[,1\]": _PRINTED.format("R", "write.csv"),
    r"^\[[-\d.e ]+; ": _PRINTED.format("Julia", "writedlm"),
    r"^\[*(array|tensor)\(|^\[+ *-?\d[-+.\de]* +-?\d|^\[+ *-?\d+\.\]": (
        _PRINTED.format("NumPy", "numpy.savetxt")
    ),
}


@contextmanager
def as_text(data: bytes, forms: str) -> Iterator[str]:
    """The data as text, to be read within this context. `forms` are what to save it as instead."""
    for magic, kind in _BINARY.items():
        if re.match(magic, data):
            raise InputError(f"it is {kind}; save {forms}")
    text = decode(data)
    if "\0" in text:
        raise InputError(f"it is not text; save {forms}")
    _refuse(text, _MISREAD)
    try:
        yield text
    except InputError:
        _refuse(text, _UNREAD)
        raise


def _refuse(text: str, formats: dict[str, str]) -> None:
    for pattern, problem in formats.items():
        if re.search(pattern, text[:_HEAD], re.MULTILINE):
            raise InputError(f"it {problem}")
