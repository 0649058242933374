"""Show a page of Markdown and LaTeX as plain text, for a terminal."""

import re
import textwrap
import unicodedata

WIDTH = 100
_GREEK_LETTERS = "αβγδεζηθκμνξπρστφχψωΓΔΘΠΣΦΨΩ"
GREEK = {"lambda": "λ", "Lambda": "Λ"}  # Unicode spells this letter's name in another way
for _letter in _GREEK_LETTERS:
    _name = unicodedata.name(_letter).split()[-1]
    GREEK[_name.capitalize() if _letter.isupper() else _name.lower()] = _letter

# What each LaTeX command without arguments is shown as. Add only commands that GitHub renders too.
_RELATIONS = {"le": "≤", "ge": "≥", "lt": "<", "gt": ">", "ne": "≠", "approx": "≈", "in": "∈"}
_RELATIONS |= {"notin": "∉", "subseteq": "⊆", "to": "→", "iff": "⇔", "implies": "⇒"}
_OPENING = {"lvert": "|", "lVert": "‖", "langle": "⟨", "lfloor": "⌊", "lceil": "⌈", "{": "{"}
_CLOSING = {"rvert": "|", "rVert": "‖", "rangle": "⟩", "rfloor": "⌋", "rceil": "⌉", "}": "}"}
_SIGNS = GREEK | _RELATIONS | _OPENING | _CLOSING
_SIGNS |= {name: name for name in ("ln", "log", "exp", "min", "max", "det", "cosh", "sup", "lim")}
_SIGNS |= dict.fromkeys(["left", "right", "big", "Big", "bigl", "bigr", "Bigl", "Bigr", "!"], "")
_SIGNS |= {",": " ", ";": " ", " ": " ", "quad": "  ", "qquad": "    ", "dots": "…", "cdots": "…"}
_SIGNS |= {"sum": "Σ", "prod": "∏", "int": "∫", "nabla": "∇", "ell": "ℓ", "infty": "∞", "top": "ᵀ"}
_SIGNS |= {"cdot": "·", "times": "×", "pm": "±", "cap": "∩", "cup": "∪", "mid": "|"}
_STYLES = ("text", "mathrm", "mathcal", "mathbf", "mathbb")
_ACCENTS = {"tilde": "\u0303", "hat": "\u0302", "bar": "\u0304"}
# The exponents that can be written without a caret.
_RAISED = {"2": "²", "3": "³", "ᵀ": "ᵀ", "*": "*"}
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|\s+|.", re.DOTALL)
# What needs no brackets above a fraction's bar, and what needs none below it or under a root.
_ONE_TERM = r"√?[\w.^]+|\w+\([^()]*\)|√\([^()]*\)"
_ONE_SYMBOL = r"[\d.]+|√?\w(_\w+)?[²³]?"
_LINK = re.compile(r"\[((?:\\.|[^\[\]])*)\]\([\w./-]*(?:\.md|#)[\w#-]*\)")
_NO_BREAK = "\u00a0"


def to_terminal(page: str) -> str:
    """The plain text of a page that is written as the files of `proofs_check/prose` are."""
    blocks = []
    for block in re.split(r"\n\s*\n", page.strip()):
        if block.startswith("$$"):
            rows = plain_formula(block.strip("$")).splitlines()
            blocks.append("\n".join(f"    {row.strip()}" for row in rows))
        elif block.startswith("#"):
            blocks.append(f"== {_plain_words(block.lstrip('# '))} ==".replace(_NO_BREAK, " "))
        else:
            items = re.split(r"\n(?=- |\d+\. )", block)
            blocks.append("\n".join(_wrapped(_plain_words(item)) for item in items))
    return "\n\n".join(blocks)


def plain_formula(latex: str) -> str:
    """The plain text of a formula. A command that is not known here is left as it is."""
    tokens = _TOKEN.findall(latex.strip())
    return _read_group(tokens)


def _plain_words(text: str) -> str:
    """A paragraph without its Markdown. The spaces inside its formulas are not to be broken."""
    parts = " ".join(text.split()).split("$")
    parts[1::2] = [plain_formula(latex).replace(" ", _NO_BREAK) for latex in parts[1::2]]
    text = _LINK.sub(r"\1", "".join(parts))
    text = re.sub(r"\*\*|</?sub>", "", text)
    return re.sub(r"\\([|_*\[\]<])", r"\1", text)


def _wrapped(text: str) -> str:
    """A paragraph or a list's item, broken into lines."""
    indent = ""
    if text.startswith("- "):
        indent = "  "
        text = text.replace(" ", _NO_BREAK, 1)  # The dash stays with the item's first word.
    lines = textwrap.fill(
        text, WIDTH, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
    return lines.replace(_NO_BREAK, " ")


def _read_group(tokens: list[str], row_break: str = "\n") -> str:
    """Take tokens from the front of the list up to a closing brace or an \\end, as plain text.

    `row_break` is put between the rows of a formula that has several.
    """
    text = ""
    while tokens:
        token = tokens.pop(0)
        if token == "}":
            break
        if token == r"\end":
            _read_argument(tokens)
            break
        if token == "\\\\":
            text = text.rstrip() + row_break
        elif token.isspace():
            if not text.endswith((" ", "\n")):
                text += " "
        elif token[1:] in _CLOSING:
            text = text.rstrip() + _read(token, tokens)
        elif token == r"\text" and text.endswith(" "):
            text += _read(token, tokens).lstrip()
        else:
            text += _read(token, tokens)
    return text


def _read_argument(tokens: list[str]) -> str:
    """Take one token, or one group in braces, from the front of the list, as plain text."""
    _skip_space(tokens)
    return _read(tokens.pop(0), tokens)


def _skip_space(tokens: list[str]) -> None:
    """Take any white space from the front of the list."""
    if tokens and tokens[0].isspace():
        tokens.pop(0)


def _read(token: str, tokens: list[str]) -> str:
    """The plain text of one token, with any arguments that it takes from the list."""
    if token == "{":
        return _read_group(tokens)
    if token in ("^", "_"):
        script = _read_argument(tokens)
        if token == "^" and script in _RAISED:
            return _RAISED[script]
        shown = token + _bracketed(script, r"\w+")
        return shown + " " if tokens and tokens[0].isalnum() else shown
    if not token.startswith("\\"):
        return {"-": "−", "&": ""}.get(token, token)
    command = token[1:]
    if command in ("frac", "tfrac", "dfrac"):
        top = _bracketed(_read_argument(tokens), _ONE_TERM)
        bottom = _bracketed(_read_argument(tokens), _ONE_SYMBOL)
        return f"({top}/{bottom})" if _a_factor_follows(tokens) else f"{top}/{bottom}"
    if command == "sqrt":
        root = "√" + _bracketed(_read_argument(tokens), _ONE_SYMBOL)
        return root + " " if tokens and tokens[0].isalnum() else root
    if command in _STYLES:
        return _read_argument(tokens).replace("−", "-")
    if command in _ACCENTS:
        return _read_argument(tokens) + _ACCENTS[command]
    if command == "tag":
        return f"    ({_read_argument(tokens)})"
    if command == "begin":
        if _read_argument(tokens) == "cases":
            return f"{{{_read_group(tokens, row_break='; ').strip()}}}"
        return _read_group(tokens).strip()
    if command in _OPENING or command == "nabla":
        _skip_space(tokens)
    return _SIGNS.get(command, token)


def _a_factor_follows(tokens: list[str]) -> bool:
    """Whether the next thing multiplies what came before, so that a fraction needs brackets."""
    ends = [r"\right", r"\end", r"\tag", r"\text", r"\quad", r"\qquad", "\\\\", *"+-=<>,.;)]}&"]
    ends += [rf"\{name}" for name in _RELATIONS | _CLOSING]
    following = (token for token in tokens if not token.isspace() and token != r"\,")
    return next(following, "}") not in ends


def _bracketed(text: str, single: str) -> str:
    """The text in brackets, unless it has them already or matches the pattern `single`."""
    text = text.strip()
    is_whole = re.fullmatch(rf"{single}|\([^()]*\)|\[[^\[\]]*\]|\|[^|]*\|", text)
    return text if is_whole else f"({text})"
