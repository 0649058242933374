"""What one cell of a table says: a number, a list of numbers, or that a value is missing."""

import re

TRUTH = {"true": "1", "false": "0"}

_MISSING = re.compile(r"|[-–—.?]+|n/?a|nan|null|none|missing|<na>|#n/?[av]|#[a-z/0]+[!?]|#+", re.I)

# "inf" counts as a number, so that it is refused for not being finite and is not taken for text.
_NUMERAL = re.compile(r"(?ia)[+-]?(\d++/\d++|(\d++\.?\d*+|\.\d++)(e[+-]?\d++)?|inf|infinity)")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([, '’]\d{3})++(\.\d*+)?", re.A)
_SWAP_MARKS = str.maketrans(",.", ".,")

_UNIT_BEFORE = re.compile(r"(?P<sign>[+-]?)(?P<unit>[A-Z]{0,2}[$€£¥₹]) ?(?P<digits>.+)")
_UNIT_AFTER = re.compile(r"(?P<sign>[+-]?)(?P<digits>.+?) ?(?P<unit>[$€£¥₹%])")
_DAMAGED_NUMBER = re.compile(r"[-+($€£¥₹<>.,' ]*+\d[\d.,;|\s'+]*+(e[-+]?\d++)?[- %$€£¥₹)]*+", re.I)

_LIST = re.compile(r"(?:array|tensor|c)?[(\[]++([^\[\]]+?)[)\]]++")
_NUMPY_SCALAR = re.compile(r"np\.\w++\(([^()]*+)\)")


def is_missing(cell: str) -> bool:
    """Whether the cell is empty, a mark such as NA or ".", or a spreadsheet's error."""
    return bool(_MISSING.fullmatch(cell))


def meaning(cell: str) -> float | str:
    """What tells a label or a mark from another: 1, 1.0 and 1,00 are one, as are "No" and "no"."""
    try:
        return float(cell.replace(",", ".").replace("\u2212", "-"))
    except ValueError:
        return cell.casefold()


def split_unit(cell: str) -> tuple[str, str]:
    """The cell without its currency sign or percent sign, and that sign, or "" if it has none."""
    match = _UNIT_BEFORE.fullmatch(cell) or _UNIT_AFTER.fullmatch(cell)
    if match is None:
        return cell, ""
    return match["sign"] + match["digits"], match["unit"]


def numeral(text: str, decimal: str, thousands: bool = True) -> str | None:
    """The text as `rational` reads it, or None if it is no number under this `decimal` mark.

    With `thousands`, the other mark, a space or an apostrophe may separate groups of three digits.
    """
    if decimal == ",":
        text = text.translate(_SWAP_MARKS)
    if _NUMERAL.fullmatch(text):
        return text
    if thousands and _GROUPED.fullmatch(text):
        return re.sub("[, '’]", "", text)
    return None


def is_number(cell: str) -> bool:
    """Whether the cell is a number under either decimal mark, with or without a unit."""
    if _NUMERAL.fullmatch(cell):
        return True
    text, _ = split_unit(cell)
    return bool(numeral(text, ".") or numeral(text, ","))


def resembles_number(cell: str) -> bool:
    """Whether the cell is a number, or was meant as one, as "<5" and "1.2.5" were."""
    return is_number(cell) or bool(_DAMAGED_NUMBER.fullmatch(cell))


def list_entries(cell: str) -> list[str] | None:
    """The numbers in a cell such as "[0.5, 1]" or "c(0.5, 1)", or None if it is no such list."""
    if not cell.endswith(("]", ")")):
        return None
    match = _LIST.fullmatch(_NUMPY_SCALAR.sub(r"\1", cell))
    if match is None:
        return None
    entries = re.split(r"[,;\s]+", match[1].strip(", ()\n"))
    if len(entries) == 1 and "[" not in cell and "," not in cell:
        return None  # One number in round brackets is how accountants write a negative one.
    if all(_NUMERAL.fullmatch(entry) or entry.lower() in ("nan", "na") for entry in entries):
        return entries
    return None


def has_numbers(cell: str) -> bool:
    """Whether the cell is a number, or a list of them."""
    return is_number(cell) or list_entries(cell) is not None
