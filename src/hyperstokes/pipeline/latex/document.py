"""The text of values.tex: the two macros, and the list that they look in."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from hyperstokes import __version__, tables
from hyperstokes.describing import fingerprint
from hyperstokes.pipeline.latex import values
from hyperstokes.pipeline.latex.digits import Roundings

KEY = re.compile(r"[A-Za-z0-9_./+-]+")  # a user's column may have any name, and TeX could not read them all
MACROS = r"""
\ExplSyntaxOn
\cs_if_exist:NF \includegraphics { \RequirePackage {graphicx} }
\providecommand \hsi { \mathrm {i} }
\tl_if_exist:NF \hsfolder { \tl_gset:Nx \hsfolder { \tl_if_empty:NF \CurrentFilePath { \CurrentFilePath / } } }

\msg_set:nnn {hyperstokes} {no-value} { There~is~no~value~'#1'.~The~keys~are~listed~in~values.tex }
\msg_set:nnn {hyperstokes} {no-figure} { There~is~no~figure~'#1'.~The~names~are~listed~in~values.tex }
\msg_set:nnn {hyperstokes} {no-format} { The~figure~'#1'~has~no~format~that~LaTeX~reads.~Add~pdf~to~its~formats }
\msg_set:nnn {hyperstokes} {no-digit} { No~digit~of~'#1'~is~known~to~be~right }
\msg_set:nnn {hyperstokes} {bad-digits} { The~digits~asked~of~'#1'~must~be~a~whole~number~from~1,~and~not~'#2' }
\msg_set:nnn {hyperstokes} {fewer} { Only~#2~digits~of~'#1'~are~known~to~be~right,~and~are~given }

% key, whether the last rounding is the number itself, the roundings
\cs_gset_protected:Npn \hsDefineValue #1#2#3 { \cs_gset:cpn { hs_value_#1 } { {#2} {#3} } }
\cs_gset_protected:Npn \hsDefineFigure #1#2#3 { \cs_gset:cpn { hs_figure_#1 } { {#2} {#3} } }

\DeclareDocumentCommand \hsvalue { O{} m } {
  \cs_if_exist:cTF { hs_value_#2 }
    {
      \exp_args:Nnx \regex_match:nnTF { \A ([1-9] \d{0,3})? \Z } {#1}
        { \exp_last_unbraced:Nv \hs_show:nnnn { hs_value_#2 } {#1} {#2} }
        { \msg_error:nnxx {hyperstokes} {bad-digits} {#2} {#1} }
    }
    { \msg_error:nnx {hyperstokes} {no-value} {#2} }
}
% Unless digits are asked for, an exact number has all of its own, and another has four.
\cs_gset_protected:Npn \hs_show:nnnn #1#2#3#4 {
  \tl_if_empty:nTF {#3}
    { \hs_round:nnnn {#1} {#2} { \str_if_eq:nnTF {#1} {exact} { \tl_count:n {#2} } {4} } {#4} }
    { \hs_round:nnnn {#1} {#2} {#3} {#4} }
}
\cs_gset_protected:Npn \hs_round:nnnn #1#2#3#4 {
  \tl_if_empty:nTF {#2}
    { \msg_error:nnx {hyperstokes} {no-digit} {#4} }
    {
      \bool_lazy_and:nnT { \str_if_eq_p:nn {#1} {rounded} } { \int_compare_p:nNn {#3} > { \tl_count:n {#2} } }
        { \msg_warning:nnxx {hyperstokes} {fewer} {#4} { \tl_count:n {#2} } }
      \ensuremath { \tl_item:nn {#2} { \int_min:nn {#3} { \tl_count:n {#2} } } }
    }
}

\DeclareDocumentCommand \hsfigure { O{} m } {
  \cs_if_exist:cTF { hs_figure_#2 }
    { \exp_last_unbraced:Nv \hs_include:nnnn { hs_figure_#2 } {#1} {#2} }
    { \msg_error:nnx {hyperstokes} {no-figure} {#2} }
}
\cs_gset_protected:Npn \hs_include:nnnn #1#2#3#4 {
  \str_case:nnF {#2}
    {
      {} { \msg_error:nnx {hyperstokes} {no-format} {#4} }
      {pgf} { \input { \hsfolder #1.pgf } }
    }
    { \includegraphics [#3] { \hsfolder #1.#2 } }
}
\ExplSyntaxOff
"""


def text_of(subjects: Sequence[Mapping[str, Any]]) -> str:
    """Each subject is as `workflow.manuscript.subjects` gives it."""
    lines = [
        f"% Written by `snakemake latex` of hyperstokes {__version__}, and overwritten by it. See docs/latex.md.",
        r"%   \hsvalue[DIGITS]{KEY}   \hsfigure[OPTIONS]{NAME}",
        f"% Fingerprint {fingerprint(subjects)}",
        MACROS,
    ]
    settled: dict[str, dict[str, Any]] = {}
    for subject in subjects:
        key, given, entries = subject["key"], subject["parameters"], dict[str, Roundings]()
        if "table" in subject:
            table = tables.read(subject["table"])
            given = values.settled(given, table.metadata)
            entries.update(values.quantities(key, table))
        elif "views" in subject:  # each settles only the keys that it uses
            given = values.agreed([settled[view] for view in subject["views"]])
        settled[key] = given
        for name, value in given.items():
            entries.update(values.parameters(f"{key}/{name}", value))
        lines += [*_figure_lines(subject), *_value_lines(entries), "%"]
    return "\n".join(lines) + "\n"


def _figure_lines(subject: Mapping[str, Any]) -> Iterator[str]:
    if picture := subject.get("picture"):
        for name in picture["names"]:
            yield rf"\hsDefineFigure{{{name}}}{{{picture['base']}}}{{{picture['format']}}}%"


def _value_lines(entries: Mapping[str, Roundings]) -> Iterator[str]:
    for name, roundings in entries.items():
        if KEY.fullmatch(name):
            texts = "".join(f"{{{text}}}" for text in roundings.texts)
            yield rf"\hsDefineValue{{{name}}}{{{'exact' if roundings.complete else 'rounded'}}}{{{texts}}}%"
