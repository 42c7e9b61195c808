"""A formula in LaTeX as MathML, which a browser draws without a script or a font."""

import re
from html import escape, unescape
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

from bop.errors import InputError

_LONGEST = 2000
_DEEPEST = 100  # Elements within each other. A browser flattens them from a few hundred on.
# The converter passes on whatever a formula asks for, such as `href`, so its output is rebuilt from these.
_ELEMENTS = {
    *("math", "mrow", "mi", "mn", "mo", "mtext", "mspace", "mfrac", "msqrt", "mroot", "mstyle", "mpadded"),
    *("mphantom", "msub", "msup", "msubsup", "munder", "mover", "munderover", "mtable", "mtr", "mtd"),
}
_ATTRIBUTES = {
    *("display", "displaystyle", "scriptlevel", "mathvariant", "linethickness", "accent", "accentunder"),
    *("stretchy", "fence", "form", "largeop", "movablelimits", "minsize", "maxsize", "lspace", "rspace"),
    *("width", "height", "depth", "columnalign", "columnspacing", "rowspacing"),
}


def as_mathml(latex: str, is_block: bool) -> str:
    if len(latex) > _LONGEST:
        raise InputError(f"it is longer than {_LONGEST:,} characters")
    # The converter knows `aligned` by another name, and sets a font only on what is in braces.
    latex = re.sub(r"(?<=\\begin)\{aligned\}|(?<=\\end)\{aligned\}", "{align*}", latex)
    latex = re.sub(
        r"(\\(?:math(?:bf|cal|bb|rm|sf|frak|scr)|boldsymbol))\s+(\\[a-zA-Z]+|\w)", r"\1{\2}", latex
    )
    try:
        root = convert_to_element(latex, display="block" if is_block else "inline")
        unknown = [
            each.text for each in root.iter("mi") if each.text and each.text[:1] == "\\" and each.text[1:]
        ]
        unknown += re.findall(r"\\[bx]?cancel\b", latex)  # Chromium would not strike it out.
        if next(root.iter("mtable"), None) is None:
            unknown += re.findall(r"\\begin\{.*?\}", latex)
        html = _rebuilt(root)
    except Exception:  # The converter's errors share no base class, and some bad formulas raise Python's own.
        raise InputError("it is not LaTeX that can be drawn") from None
    if unknown:
        raise InputError(f"the command {unknown[0][:30]} is not known")
    return html


def as_words(latex: str) -> str:
    """For a title, which is plain text: a row of symbols such as 'θ→0', or else the formula as typed."""
    try:
        html = as_mathml(latex, is_block=False)
    except InputError:
        return latex
    is_a_row = set(re.findall(r"<(\w+)", html)) <= {"math", "mrow", "mi", "mn", "mo", "mtext"}
    return unescape(re.sub("<.*?>", "", html)) if is_a_row else latex


def _rebuilt(element: Element, depth: int = 0) -> str:
    """The converter spells symbols as character references in the text, so that is unescaped first."""
    if depth > _DEEPEST:
        raise RecursionError
    tag = element.tag if element.tag in _ELEMENTS else "mrow"
    attributes = "".join(
        f' {name}="{escape(value)}"' for name, value in element.items() if name in _ATTRIBUTES
    )
    inner = "".join(_rebuilt(child, depth + 1) for child in element)
    return f"<{tag}{attributes}>{escape(unescape(element.text or ''))}{inner}</{tag}>"
