#include "kernel/CertificateReport.h"

#include "ir/Formula.h"
#include "ir/Printer.h"
#include "kernel/CertificateBasis.h"
#include "kernel/CertificateFormat.h"
#include "kernel/UsedDeclarations.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/JSON.h"

#include <set>

namespace excc {
namespace {

std::string counted(size_t count, const std::string &noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

/// Whether the kernel's reading says less than a `check`, which also compares endless runs.
bool isPartial(const Equation &equation) {
  return holdsLoop(equation) && coversFinalState(equation.relation);
}

class Report {
public:
  explicit Report(const Certificate &certificate)
      : certificate(certificate), bases(basesOf(certificate)),
        used(usedDeclarations(certificate.module.axioms, certificate.claims, bases)),
        printer(certificate.context, used) {
    for (const Statement &axiom : used.axioms)
      axiomLabels.insert(axiom.label);
  }

  std::string asText() {
    out << "// Certificate accepted: " << counted(certificate.claims.size(), "theorem") << ", "
        << counted(certificate.steps.size(), "step");
    if (certificate.trustedFacts != 0)
      out << ", " << counted(certificate.trustedFacts, "fact") << " taken on trust";
    out << ".\n";
    spellOutNames();
    std::string declarations;
    llvm::raw_string_ostream declarationsOut(declarations);
    printer.file(declarationsOut, /*withDecorations=*/false);
    out << (declarations.empty() ? "" : "\n") << declarations;
    for (const auto &[claim, basis] : llvm::zip(certificate.claims, bases))
      writeClaim(claim, basis);
    return certificate::withInvisibleEscaped(std::move(text));
  }

  std::string asJson() {
    llvm::json::OStream json(out, 2);
    json.object([&] {
      json.attribute("accepted", true);
      json.attribute("version", certificate.version);
      json.attribute("steps", static_cast<int64_t>(certificate.steps.size()));
      json.attribute("trusted_facts", static_cast<int64_t>(certificate.trustedFacts));
      json.attributeObject("spellings", [&] {
        for (const std::string &name : namesBeyondAscii())
          json.attribute(name, certificate::withNonAsciiEscaped(name));
      });
      writeDeclarations(json);
      json.attributeArray("theorems", [&] {
        for (size_t index = 0; index < bases.size(); ++index)
          json.object([&] { writeClaim(json, certificate.claims[index], bases[index]); });
      });
    });
    out << '\n';
    return std::move(text);
  }

private:
  /// Any of them may look like another name, a keyword or a number.
  std::set<std::string> namesBeyondAscii() const {
    std::set<std::string> names;
    auto add = [&](llvm::StringRef name) {
      if (!llvm::isASCII(name))
        names.insert(name.str());
    };
    auto addAll = [&](const auto &declarations) {
      for (const auto *declaration : declarations)
        add(declaration->name);
    };
    const Signature &signature = certificate.context.signature();
    addAll(signature.abstractTypes);
    addAll(signature.exceptions);
    addAll(signature.locations);
    addAll(used.operations);
    addAll(used.definitions);
    for (const Statement &axiom : used.axioms)
      add(axiom.label);
    for (const Claim &claim : certificate.claims)
      add(claim.name);
    return names;
  }

  void spellOutNames() {
    for (const std::string &name : namesBeyondAscii())
      out << "// The name " << llvm::json::Value(name) << " is spelled "
          << certificate::withNonAsciiEscaped(name) << '\n';
  }

  /// The equation of an axiom or an assumption, or the formula of a trusted fact.
  const std::string &statementOf(Theorem leaf) {
    requireOutputFits(text.size());
    std::string &statement = statements[leaf];
    if (statement.empty())
      statement = leaf->rule == Rule::Trust ? printTrustedFact(leaf->arguments())
                                            : printer.equation(leaf->equation());
    return statement;
  }

  const Statement &axiomOf(Theorem leaf) const { return certificate.module.axioms[leaf->index]; }

  void writeClaim(const Claim &claim, const Basis &basis) {
    const bool isLabel = certificate::isDeclarable(claim.name, certificate::NameSpace::Label);
    out << "\n// " << (claim.theorem->hypothetical ? "CONDITIONAL theorem " : "theorem ");
    // In quotes, no name can pass for part of the report.
    if (isLabel)
      out << claim.name << '\n';
    else
      out << llvm::json::Value(claim.name) << '\n';
    for (Theorem leaf : basis.axioms) {
      const std::string &label = axiomOf(leaf).label;
      out << "//   uses axiom " << (label.empty() ? statementOf(leaf) : label) << '\n';
      requireOutputFits(text.size());
    }
    for (Theorem leaf : basis.trusted)
      out << "//   TRUSTS, unchecked, for all numbers: " << statementOf(leaf) << '\n';
    for (Theorem leaf : basis.assumptions)
      out << "//   ASSUMES " << statementOf(leaf) << '\n';
    if (basis.axioms.empty() && basis.trusted.empty() && basis.assumptions.empty())
      out << "//   rests on no axiom, assumption or trusted fact\n";

    const Equation equation = claim.theorem->equation();
    if (isPartial(equation))
      out << "//   as partial functions: all runs that never end are alike, whatever they call\n";
    const std::string label = isLabel && !axiomLabels.contains(claim.name) ? claim.name : "";
    if (claim.theorem->hypothetical)
      out << "//   and only then " << printer.equation(equation) << '\n';
    else if (!certificate::hasSourceSpelling(equation.relation))
      out << "//   states " << printer.equation(equation) << '\n';
    else
      out << printer.declaration("check", {label, equation}) << '\n';
    requireOutputFits(text.size());
  }

  void writeDeclarations(llvm::json::OStream &json) {
    const Signature &signature = certificate.context.signature();
    auto writeAll = [&](const auto &declarations) {
      for (const auto *declaration : declarations) {
        json.value(printer.declaration(*declaration));
        requireOutputFits(text.size());
      }
    };
    json.attributeArray("declarations", [&] {
      for (Type type : signature.abstractTypes)
        json.value("type " + printType(type) + ";");
      writeAll(signature.declaredExceptions());
      writeAll(signature.declaredLocations());
      writeAll(used.operations);
    });
    json.attributeArray("definitions", [&] { writeAll(used.definitions); });
  }

  void writeClaim(llvm::json::OStream &json, const Claim &claim, const Basis &basis) {
    auto writeAll = [&](llvm::StringRef key, llvm::ArrayRef<Theorem> leaves) {
      json.attributeArray(key, [&] {
        for (Theorem leaf : leaves)
          json.value(statementOf(leaf));
      });
    };
    json.attribute("name", claim.name);
    json.attribute("equation", printer.equation(claim.theorem->equation()));
    json.attribute("type", printArrow(claim.theorem->lhs));
    json.attribute("conditional", claim.theorem->hypothetical);
    json.attribute("endless_runs_alike", isPartial(claim.theorem->equation()));
    json.attributeArray("axioms", [&] {
      for (Theorem leaf : basis.axioms)
        json.object([&] {
          json.attribute("name", axiomOf(leaf).name());
          json.attribute("equation", statementOf(leaf));
        });
    });
    writeAll("assumes", basis.assumptions);
    writeAll("trusts", basis.trusted);
    requireOutputFits(text.size());
  }

  const Certificate &certificate;
  std::vector<Basis> bases;
  Module used;
  Printer printer;
  llvm::StringSet<> axiomLabels;
  llvm::DenseMap<Theorem, std::string> statements;
  std::string text;
  llvm::raw_string_ostream out{text};
};

} // namespace

std::string describe(const Certificate &certificate) { return Report(certificate).asText(); }
std::string describeAsJson(const Certificate &certificate) { return Report(certificate).asJson(); }

} // namespace excc
