"""A report as a LaTeX document, for pdflatex with booktabs and longtable."""

import math
import re
import unicodedata

from beamtab.reports.report import Grid, Report
from beamtab.reports.writers import record
from beamtab.reports.writers.panels import even_panels
from beamtab.reports.writers.text import Panel, notes, panels

#: The characters that fit across the page in the tables' size.
WIDTH = 114
_GREEK = (
    {"α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "varepsilon", "η": "eta"}
    | {"θ": "theta", "λ": "lambda", "ν": "nu", "π": "pi", "ρ": "rho", "φ": "phi", "ω": "omega"}
    | {"Γ": "Gamma", "Δ": "Delta", "Θ": "Theta", "Σ": "Sigma", "Φ": "Phi", "Ω": "Omega", "µ": "mu"}
)
_SPELLINGS = (
    {letter: f"$\\{name}$" for letter, name in _GREEK.items()}
    | {letter: f"\\{letter}" for letter in "#$%&_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "[": "{[}",
        "]": "{]}",
        "*": "{*}",
    }
    | {"−": "$-$", "×": r"$\times$", "·": r"$\cdot$", "′": "$'$", "″": "$''$", "∫": r"$\int$"}
    | {
        "…": r"\dots{}",
        "√": r"$\surd$",
        "½": "1/2",
        "ᵀ": "$^T$",
        "–": "--",
        "—": "---",
        "°": r"$^\circ$",
    }
)
_SCRIPTS = {
    "^": str.maketrans("⁽⁾⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "()-0123456789"),
    "_": str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789"),
}
_PREAMBLE = r"""\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage[margin=18mm]{geometry}
\usepackage{booktabs,longtable}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\setlength{\parindent}{0pt}
\setlength{\LTleft}{0pt}
\setlength{\tabcolsep}{4pt}
"""
#: A page tall enough for two tables, which widens to hold each in one piece.
_WHOLE = r"""\geometry{paperheight=330mm}
\newsavebox{\piece}
\newcommand{\whole}[1]{\sbox{\piece}{#1}%
\ifdim\dimexpr\wd\piece+36mm>\pdfpagewidth\global\pdfpagewidth=\dimexpr\wd\piece+36mm\fi
\makebox[0pt][l]{\usebox{\piece}}\par\medskip}
"""


def _letter(letter: str) -> str:
    if letter in _SPELLINGS:
        return _SPELLINGS[letter]
    if letter.isascii():
        return letter if letter.isprintable() else " "
    if "À" <= letter <= "ÿ" and letter.isalpha():
        return letter
    # pdflatex stops at a letter that its fonts lack.
    base = unicodedata.normalize("NFD", letter)[0]
    return base if base.isascii() and base.isalpha() else "?"


def tex(text: str) -> str:
    def spelled(match: re.Match[str]) -> str:
        for mark, script in _SCRIPTS.items():
            if ord(match[0][0]) in script:
                return f"${mark}{{{match[0].translate(script)}}}$"
        return _letter(match[0])

    return re.sub(r"[⁽⁾⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+|[₀-₉]+|.", spelled, text)


def _heading(text: str) -> str:
    return re.sub(r"\\_([A-Za-z]{1,2})\b", r"\\textsubscript{\1}", tex(text))


def _table(panel: Panel) -> str:
    headings, body = panel
    head = "".join(" & ".join(map(_heading, line)) + " \\\\\n" for line in headings)
    lines = "".join(
        " & ".join(tex(re.sub("^-", "−", cell)) for cell in line) + " \\\\\n" for line in body
    )
    # Only a table that cannot fit on a page is allowed to run over.
    kind, repeat = ("tabular", "") if len(body) < 50 else ("longtable", "\\endhead\n")
    return (
        f"\\begin{{{kind}}}{{{'r' * len(headings[0])}}}\n\\toprule\n{head}\\midrule\n{repeat}"
        f"{lines}\\bottomrule\n\\end{{{kind}}}"
    )


def _tables(grid: Grid, report: Report) -> list[str]:
    if report.facsimile:
        return [f"\\whole{{{_table(panel)}}}" for panel in panels(grid, report.digits, math.inf)]
    pieces = panels(grid, report.digits, WIDTH, split=even_panels)
    return [f"{_table(panel)}\\par\\medskip" for panel in pieces]


def _typed(text: str) -> str:
    """As it was typed: two dashes stay two, and a long path may break at a slash."""
    spelled = re.sub("-(?=-)", "-{}", tex(text)).replace("/", r"/\allowbreak{}")
    return rf"\texttt{{{spelled}}}"


def _record(report: Report) -> list[str]:
    found = record.record_of(report)
    blocks = [rf"\subsection*{{{record.TITLE}}}", r"\begingroup\footnotesize"]
    blocks += [_typed(statement) for statement in found.statements]
    blocks += [f"{_typed(file.name)}, SHA-256 {_typed(file.digest)}" for file in found.files]
    return [*blocks, r"\endgroup"]


def latex(report: Report) -> str:
    lines = [*report.preface, *record.warnings_of(report)]
    blocks = [f"\\section*{{{tex(report.title)}}}", *map(tex, lines)]
    for grid in report.page_grids():
        blocks.append(f"\\subsection*{{{tex(grid.title)}}}" if grid.title else r"\bigskip")
        blocks += [r"\begingroup\footnotesize", *_tables(grid, report)]
        blocks += [*map(_heading, notes(grid, report.digits)), r"\endgroup"]
    preamble = _PREAMBLE + _WHOLE if report.facsimile else _PREAMBLE
    body = "\n\n".join([*blocks, *_record(report)])
    return f"{preamble}\\begin{{document}}\n\\raggedright\n{body}\n\\end{{document}}\n"
