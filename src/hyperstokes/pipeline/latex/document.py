"""The text of values.tex: the macros, and the list that they look in."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from hyperstokes import __version__, tables
from hyperstokes.describing import fingerprint
from hyperstokes.errors import RefusalError
from hyperstokes.notation.reading import parameter_name
from hyperstokes.pipeline.latex import values
from hyperstokes.pipeline.latex.digits import Roundings, plain
from hyperstokes.pipeline.latex.text import bookmarked, typewritten

KEY = re.compile(r"[A-Za-z0-9_./+-]+")  # a user's column may have any name, and TeX could not read them all
MACROS = r"""
\edef\hsRestore{\catcode45=\the\catcode45\relax}\catcode45=12 % babel may have made the minus sign active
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
\msg_set:nnn {hyperstokes} {complex} { Add~/re~or~/im~to~'#1',~which~is~complex }
\msg_set:nnn {hyperstokes} {text} { '#1'~is~text,~and~not~a~number }

% A key as a string. Macros in it are expanded, but not active characters, such as those of underscore and babel.
\cs_gset:Npn \hs_key:n #1 { \hs_key:N #1 \q_recursion_tail \q_recursion_stop }
\cs_gset:Npn \hs_key:N #1 {
  \quark_if_recursion_tail_stop:N #1
  \bool_lazy_and:nnTF { \token_if_cs_p:N #1 } { \token_if_expandable_p:N #1 }
    { \token_if_eq_meaning:NNTF #1 \_ { \c_underscore_str \hs_key:N } { \exp_after:wN \hs_key:N #1 } }
    { \token_to_str:N #1 \hs_key:N }
}

% key, exact if the last rounding is the number itself, the roundings, real or complex or text, the plain roundings
\cs_gset_protected:Npn \hsDefineValue #1#2#3#4#5
  { \cs_gset:cpn { hs_value_ \tl_to_str:n {#1} } { {#2} {#3} {#4} {#5} } }
\cs_gset_protected:Npn \hsDefineFigure #1#2#3
  { \cs_gset:cpx { hs_figure_ \tl_to_str:n {#1} } { { \tl_to_str:n {#2} } {#3} } }

\DeclareDocumentCommand \hsvalue { O{} m } { \hs_find:eeNN { \hs_key:n {#2} } {#1} \msg_error:nnnn \hs_typeset:nnnnnn }
\DeclareExpandableDocumentCommand \hsnumber { O{} m }
  { \hs_find:eeNN { \hs_key:n {#2} } {#1} \msg_expandable_error:nnnn \hs_number:nnnnnn }
\DeclareExpandableDocumentCommand \hsBookmark { O{} m }
  { \hs_find:eeNN { \hs_key:n {#2} } {#1} \msg_expandable_error:nnnn \hs_plain:nnnnnn }
\tl_if_exist:NF \pdfstringdefPreHook { \tl_new:N \pdfstringdefPreHook } % hyperref keeps it, if it is loaded later
\tl_gput_right:Nn \pdfstringdefPreHook { \let \hsvalue \hsBookmark }

% key, digits, how to give an error, what to do with the value's four fields and then the key and the digits
\cs_gset:Npn \hs_find:nnNN #1#2#3#4 {
  \cs_if_exist:cTF { hs_value_#1 }
    { \exp_last_unbraced:Nv \hs_check:nnnnnnNN { hs_value_#1 } {#1} {#2} #3 #4 }
    { #3 {hyperstokes} {no-value} {#1} {} }
}
\cs_generate_variant:Nn \hs_find:nnNN {ee}
% Unless digits are asked for, an exact number has all of its own, and another has four.
\cs_gset:Npn \hs_check:nnnnnnNN #1#2#3#4#5#6#7#8 {
  \tl_if_empty:nTF {#2}
    { #7 {hyperstokes} {no-digit} {#5} {} }
    {
      \tl_if_empty:nTF {#6}
        { #8 {#1} {#2} {#3} {#4} {#5} { \str_if_eq:nnTF {#1} {exact} { \tl_count:n {#2} } {4} } }
        { \hs_if_count:nTF {#6} { #8 {#1} {#2} {#3} {#4} {#5} {#6} } { #7 {hyperstokes} {bad-digits} {#5} {#6} } }
    }
}
% \romannumeral swallows a negative number, and leaves whatever is not a digit.
\cs_gset:Npn \hs_if_count:nTF #1
  { \bool_lazy_and:nnTF { \tl_if_empty_p:o { \romannumeral -0#1 } } { \int_compare_p:nNn {#1} > 0 } }
\cs_gset:Npn \hs_rounding:nn #1#2 { \use:e { \tl_item:nn {#1} { \int_min:nn {#2} { \tl_count:n {#1} } } } }
\cs_gset_protected:Npn \hs_typeset:nnnnnn #1#2#3#4#5#6 {
  \bool_lazy_and:nnT { \str_if_eq_p:nn {#1} {rounded} } { \int_compare_p:nNn {#6} > { \tl_count:n {#2} } }
    { \msg_warning:nnxx {hyperstokes} {fewer} {#5} { \tl_count:n {#2} } }
  \ensuremath { \hs_rounding:nn {#2} {#6} }
}
\cs_gset:Npn \hs_number:nnnnnn #1#2#3#4#5#6 {
  \str_if_eq:nnTF {#3} {real} { \hs_rounding:nn {#4} {#6} } { \msg_expandable_error:nnn {hyperstokes} {#3} {#5} }
}
\cs_gset:Npn \hs_plain:nnnnnn #1#2#3#4#5#6 { \hs_rounding:nn {#4} {#6} }

\DeclareDocumentCommand \hsfigure { O{} m } { \exp_args:Ne \hs_figure:nn { \hs_key:n {#2} } {#1} }
\cs_gset_protected:Npn \hs_figure:nn #1#2 {
  \cs_if_exist:cTF { hs_figure_#1 }
    { \exp_last_unbraced:Nv \hs_include:nnnn { hs_figure_#1 } {#2} {#1} }
    { \msg_error:nnn {hyperstokes} {no-figure} {#1} }
}
\cs_gset_protected:Npn \hs_include:nnnn #1#2#3#4 {
  \str_case:nnF {#2}
    {
      {} { \msg_error:nnn {hyperstokes} {no-format} {#4} }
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
        r"%   \hsvalue[DIGITS]{KEY}   \hsnumber[DIGITS]{KEY}   \hsfigure[OPTIONS]{NAME}",
        f"% Fingerprint {fingerprint(subjects)}",
        MACROS,
    ]
    settled: dict[str, dict[str, Any]] = {}
    for subject in subjects:
        key, given, entries = subject["key"], subject["parameters"], dict[str, Roundings | str]()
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
    return "\n".join([*lines, r"\hsRestore"]) + "\n"


def _figure_lines(subject: Mapping[str, Any]) -> Iterator[str]:
    if picture := subject.get("picture"):
        for name in picture["names"]:
            yield rf"\hsDefineFigure{{{name}}}{{{picture['base']}}}{{{picture['format']}}}%"


def _value_lines(entries: Mapping[str, Roundings | str]) -> Iterator[str]:
    for name, value in entries.items():
        key = "/".join(map(_spelt_out, name.split("/")))
        if not KEY.fullmatch(key) or (key != name and key in entries):
            continue
        if isinstance(value, str):
            fields = ["exact", _group(typewritten(value)), "text", _group(bookmarked(value))]
        else:
            kind = "complex" if any(r"\hsi" in text for text in value.texts) else "real"
            fields = ["exact" if value.complete else "rounded", _group(*value.texts), kind]
            fields.append(_group(*map(plain, value.texts)))
        yield rf"\hsDefineValue{_group(key, *fields)}%"


def _spelt_out(name: str) -> str:
    """A name as our reader spells it, so that a Greek letter has a key such as nu."""
    try:
        return name if KEY.fullmatch(name) else parameter_name(name)
    except RefusalError:
        return name


def _group(*texts: str) -> str:
    return "".join(f"{{{text}}}" for text in texts)
