"""Sphinx's settings. The site asks no server for anything: formulas become MathML, which browsers typeset."""

import re
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.logging import getLogger

from hyperstokes import __version__

from tools.manual.mathml import mathml

project, version = "hyperstokes", __version__
extensions = ["myst_parser"]
myst_enable_extensions = ["deflist", "dollarmath"]
myst_fence_as_directive = ["math"]  # as on GitHub
myst_heading_anchors = 4
smartquotes = False  # w'' is a derivative
highlight_language = "none"
# An excerpt need not be valid in its language; and a name in a signature may be offered by two modules of kit.
suppress_warnings = ["misc.highlighting_failure", "ref.python"]
add_module_names = False
toc_object_entries_show_parents = "hide"
maximum_signature_line_length = 90

html_theme = "furo"
html_title = f"hyperstokes {__version__}"
html_math_renderer = "mathml"
html_static_path = ["static"]
html_css_files = ["manual.css"]
html_js_files = ["search.js"]
html_copy_source = html_show_copyright = False
html_show_search_summary = False  # excerpts are fetched, which a page opened as a file may not do


def _write_mathml(translator: Any, node: nodes.Element) -> None:
    is_block = isinstance(node, nodes.math_block)
    markup = mathml(node.astext(), is_block)
    if unknown := re.search(r"\\[A-Za-z]+", markup):  # the converter would show it as it is
        getLogger(__name__).warning("%s cannot be typeset", unknown[0], location=node)
    translator.body.append(f'<div class="formula">{markup}</div>' if is_block else markup)
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("mathml", (_write_mathml, None), (_write_mathml, None))
