"""For `mkdocs build`: the README is the first page, and formulas become MathML, with no scripts."""

import html
import re
from pathlib import Path
from typing import Any

import griffe
from latex2mathml.converter import convert
from mkdocs.exceptions import PluginError
from mkdocs.structure.files import File

ROOT = Path(__file__).parent.parent
_FORMULA = re.compile(r'(class="arithmatex">)\\([(\[])(.*?)\\[)\]](</(?:span|div)>)', re.DOTALL)
_TIGHT = re.compile(r'<mo(?: stretchy="false")?>(&#x0007C;|&#x0002F;|[|/])</mo>')
_OUTSIDE = re.compile(r"\[([^]]+)\]\((?:\.\./[^)]*|LICENSE)\)")
_EXAMPLE = re.compile(r"(?m)^>>> .*(?:\n.+)*")


class FencedExamples(griffe.Extension):
    """Markdown would read the prompts of a doctest as quotations."""

    def on_instance(self, *, obj: griffe.Object, **_: Any) -> None:
        if obj.docstring:
            obj.docstring.value = _EXAMPLE.sub(r"```pycon\n\g<0>\n```", obj.docstring.value)


def on_files(files: Any, config: Any) -> None:
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    files.append(File.generated(config, "index.md", content=readme.replace("](docs/", "](")))


def on_page_markdown(markdown: str, **_: Any) -> str:
    """Files outside the manual are not on the site, so links to them become their words."""
    return _OUTSIDE.sub(r"\1", markdown)


def _typeset(match: re.Match[str]) -> str:
    opening, bracket, tex, closing = match.groups()
    mathml = convert(html.unescape(tex), display="block" if bracket == "[" else "inline")
    if unknown := re.search(r">(\\[A-Za-z]+)<", mathml):
        raise PluginError(f"the command {unknown[1]} cannot be typeset, in {tex}")
    # A browser would space these as it does a plus sign.
    mathml = _TIGHT.sub(r'<mo lspace="0" rspace="0" stretchy="false">\1</mo>', mathml)
    return f"{opening}{mathml}{closing}"


def on_page_content(content: str, **_: Any) -> str:
    return _FORMULA.sub(_typeset, content)
