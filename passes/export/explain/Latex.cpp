// Proofs as a LaTeX document.
#include "ir/Formula.h"
#include "kernel/UsedDeclarations.h"
#include "passes/export/explain/Explain.h"
#include "passes/export/explain/Narration.h"
#include "passes/export/explain/Typesetter.h"

namespace excc {
namespace {

constexpr const char *layout = R"(\documentclass[a4paper]{article}
\textwidth17cm \oddsidemargin-0.54cm \textheight24.5cm \topmargin-1.5cm
\parindent0pt \parskip1pt \binoppenalty300 \relpenalty100 \hbadness10000
% Each line is a paragraph with a hanging indent, so that a long one breaks.
\newcommand\indented[2]{{\leftskip\dimexpr#1em*3/2+5em\relax\rightskip0pt plus\linewidth
  \leavevmode\hskip-5em\relax#2\par}}
\newcommand\prose[2]{\indented{#1}{#2}}
\newcommand\step[3]{\indented{#1}{\makebox[2em][l]{$#2$}#3}}
\newcommand\because[1]{\nobreak\hfill\penalty50\quad\null\nobreak\hfill{\small(#1)}}
\newcommand\result[2]{\medbreak\indented{0}{\textbf{#1.} #2}\nobreak}
)";

constexpr const char *legend = R"(\section*{Proofs}
{\raggedright In $g\circ f$, $f$ runs first. A strong equation is written $\equiv$ and a weak one
$\sim$; $\sim_e$ is weak for exceptions only, and $\sim_s$ for the state only. Each step names its
rule. Where a term is long, $\tau_n$ names a part of it, and $\cdots f\longmapsto g\cdots$ shows
only the part that changes. Where both sides are run, a call stands for its result, and $v_n$, $c_n$,
$e_n$ and $s_n$ name a value, a condition, an exception and a state.\par}
)";

const char *relationSymbol(llvm::StringRef relation) {
  if (relation.empty())
    return "{}";
  if (relation == "===")
    return "\\equiv";
  if (relation == "~")
    return "\\sim";
  return relation == "~e" ? "\\sim_e" : "\\sim_s";
}

void writeLine(llvm::raw_ostream &out, Typesetter &typesetter, const ProofLine &line) {
  switch (line.kind) {
  case ProofLine::Kind::Lemma:
  case ProofLine::Kind::Claim:
    out << "\\result{" << (line.kind == ProofLine::Kind::Lemma ? "Lemma " + line.label : "Theorem")
        << "}{" << typesetter.prose(line.text);
    break;
  case ProofLine::Kind::Prose:
    out << "\\prose{" << line.depth << "}{" << typesetter.prose(line.text);
    break;
  case ProofLine::Kind::Step:
    out << "\\step{" << line.depth << "}{" << relationSymbol(line.label) << "}{"
        << typesetter.formula(line.text);
    if (!line.reason.empty())
      out << "\\because{" << typesetter.text(line.reason) << "}";
    break;
  }
  out << "}\n";
}

/// As .exc text, each line a paragraph.
void writeDeclarations(llvm::raw_ostream &out, Typesetter &typesetter, const Context &context,
                       const Module &used) {
  std::string source;
  llvm::raw_string_ostream sourceOut(source);
  Printer(context, used).file(sourceOut, /*withDecorations=*/false);
  if (source.empty())
    return;
  out << "\\section*{Declarations}\n";
  for (llvm::StringRef rest = source; !rest.empty();) {
    llvm::StringRef line;
    std::tie(line, rest) = rest.split('\n');
    if (line.empty())
      out << "\\smallskip\n";
    else
      out << "\\prose{" << (line.front() == ' ' ? 1 : 0) << "}{\\sffamily "
          << typesetter.text(line.ltrim()) << "}\n";
  }
}

/// What a claim rests on, as prose.
std::vector<std::string> describeBasis(const Module &module, const Printer &printer,
                                       const Basis &basis) {
  std::vector<std::string> lines;
  for (Theorem leaf : basis.axioms) {
    const Statement &axiom = module.axioms[leaf->index];
    lines.push_back(
        "It uses the axiom " +
        (axiom.label.empty() ? "`" + printer.equation(axiom.equation) + "`" : axiom.label) + ".");
  }
  for (Theorem leaf : basis.trusted)
    lines.push_back("It takes on trust, unchecked, that for all numbers `" +
                    printTrustedFact(leaf->arguments()) + "`.");
  return lines;
}

} // namespace

void writeLatex(llvm::raw_ostream &out, const Context &context, const Module &module,
                llvm::ArrayRef<Claim> claims) {
  const Printer printer(context, module);
  Typesetter typesetter;
  std::string body;
  llvm::raw_string_ostream bodyOut(body);
  std::vector<Basis> bases;
  for (const Claim &claim : claims)
    bases.push_back(basisOf(claim.theorem));
  writeDeclarations(bodyOut, typesetter, context, usedDeclarations(module.axioms, claims, bases));
  bodyOut << legend;
  for (const auto &[claim, basis] : llvm::zip(claims, bases)) {
    bodyOut << "\n\\subsection*{\\raggedright " << typesetter.text(claim.name) << "}\n";
    for (const ProofLine &line : narrate(context, module, printer, claim))
      writeLine(bodyOut, typesetter, line);
    for (std::string &text : describeBasis(module, printer, basis))
      writeLine(bodyOut, typesetter, {ProofLine::Kind::Prose, 0, "", std::move(text)});
    requireOutputFits(bodyOut.tell());
  }
  out << layout;
  typesetter.writeDefinitions(out);
  out << "\\begin{document}\n" << bodyOut.str();
  if (claims.empty())
    out << "\n\\medskip Nothing was proved.\n";
  out << "\\end{document}\n";
}

} // namespace excc
