"""Put the formulas of a page into the forms that GitHub renders reliably."""

import re

_DISPLAYED = re.compile(r"^\$\$\n(.*?)\n\$\$$", re.DOTALL | re.MULTILINE)


def to_github(page: str, folded: bool = False) -> str:
    """A page that is written as the files of `proofs_check/prose` are, as GitHub's Markdown.

    Between bare dollar signs, GitHub would read underscores and backslashes as Markdown. Its
    `math` blocks may not render inside <details>, so a `folded` part gets inline formulas only.
    """
    parts = _DISPLAYED.split(page)
    parts[::2] = [re.sub(r"\$([^$]+)\$", _inline, words) for words in parts[::2]]
    if folded:
        parts[1::2] = [rf"> $`\displaystyle {_safe(latex)}`$" for latex in parts[1::2]]
    else:
        parts[1::2] = [f"```math\n{_safe(latex)}\n```" for latex in parts[1::2]]
    return "".join(parts)


def _inline(match: re.Match[str]) -> str:
    return f"$`{' '.join(_safe(match[1]).split())}`$"


def _safe(latex: str) -> str:
    """LaTeX without the signs that HTML uses, and with any equation number as plain text."""
    latex = re.sub(r"< ?", r"\\lt ", latex)
    latex = re.sub(r"> ?", r"\\gt ", latex)
    return re.sub(r"\\tag\{(.*?)\}", r"\\qquad \\text{(\1)}", latex)
