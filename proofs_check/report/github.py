"""Put formulas and folded parts into the forms that GitHub renders reliably."""

import html
import re

_DISPLAYED = re.compile(r"^\$\$\n(.*?)\n\$\$$", re.DOTALL | re.MULTILINE)


def to_github(text: str, is_folded: bool = False) -> str:
    """A text that is written as the files of `proofs_check/prose` are, as GitHub's Markdown.

    Between bare dollar signs, GitHub would read underscores and backslashes as Markdown. Its
    `math` blocks do not render inside <details>, so a text that `is_folded` gets none.
    """
    parts = _DISPLAYED.split(text)
    parts[::2] = [re.sub(r"\$([^$]+)\$", _inline, words) for words in parts[::2]]
    if is_folded:
        parts[1::2] = [rf"> $`\displaystyle {_safe(latex)}`$" for latex in parts[1::2]]
    else:
        parts[1::2] = [f"```math\n{_safe(latex)}\n```" for latex in parts[1::2]]
    return "".join(parts)


def folded(anchor: str, summary: str, text: str) -> str:
    """A text that shows only its summary until the reader opens it. Links to `anchor` lead here.

    The anchor is in the summary, because a link cannot scroll to what is hidden.
    """
    summary = re.sub(r"`(.*?)`", r"<code>\1</code>", html.escape(summary, quote=False))
    opening = f'<details>\n<summary><a id="{anchor}"></a>{summary}</summary>'
    return f"{opening}\n\n{to_github(text, is_folded=True)}\n\n</details>"


def _inline(formula: re.Match[str]) -> str:
    """A formula within a line, on one line and between GitHub's delimiters."""
    latex = " ".join(_safe(formula[1]).split())
    return f"$`{latex}`$"


def _safe(latex: str) -> str:
    """LaTeX without the signs that HTML uses, and with any equation number as plain text."""
    latex = re.sub(r"< ?", r"\\lt ", latex)
    latex = re.sub(r"> ?", r"\\gt ", latex)
    return re.sub(r"\\tag\{(.*?)\}", r"\\qquad \\text{(\1)}", latex)
