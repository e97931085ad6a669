// The exported file as a whole.
#include "passes/export/coq/Coq.h"

#include "passes/export/coq/Prelude.h"
#include "passes/export/coq/Statements.h"
#include "passes/export/coq/Steps.h"

namespace excc {
namespace {

using coq::numbered;

constexpr llvm::StringLiteral introduction =
    R"((* Written by excc. Check it with coqc 8.16 or later.

   Module Excc holds the model, and those rules of the logic that the proofs use. Section Program
   holds the declarations, then the steps of the proofs, then, at the end, the theorems. *)

)";

constexpr llvm::StringLiteral arithmetic = R"(Require Import Lia ZifyN.
Unset Lia Cache.
(* A section's hypothesis becomes a premise only of the theorems that use it. *)
Ltac by_lia_or fact :=
  first [ clear; intros; timeout 20 lia
        | let statement := type of fact in
          idtac "Left as a hypothesis, since lia did not prove it:" statement; exact fact ].
)";

/// One `Print Assumptions` for many theorems, since each walks all that they have in common.
void writeAudit(llvm::raw_ostream &out, llvm::ArrayRef<std::string> theorems) {
  constexpr size_t groupSize = 200;
  for (size_t first = 0; first < theorems.size(); first += groupSize) {
    const std::string group = numbered('p', first / groupSize);
    out << "\nDefinition " << group << " :=\n";
    for (const std::string &theorem : theorems.drop_front(first).take_front(groupSize))
      out << "  let _ := @" << theorem << " in\n";
    out << "  Datatypes.tt.\nPrint Assumptions " << group << ".\n";
  }
}

class Export {
public:
  /// Theorems choose their names first, since those are what a user asks Coq about.
  explicit Export(Certificate &certificate)
      : certificate(certificate), theoremNames(claimTheoremNames()), standIns(certificate),
        declarations(certificate.context, standIns.operationsLeft(), certificate.module.definitions,
                     names),
        terms(declarations, standIns, body), statements(declarations, terms) {}

  void write(llvm::raw_ostream &out) {
    body = standIns.declare(declarations);
    writeDefinitions();
    const std::vector<std::string> axiomNames = writeAxioms();
    body += "\n(** * Steps *)\n\n";
    coq::Steps steps(certificate, declarations, standIns, terms, axiomNames, body);
    std::string theorems;
    for (const auto &[claim, name] : llvm::zip(certificate.claims, theoremNames))
      theorems += theorem(steps, name, claim.theorem);

    body = declarations.text() + body + "\n(** * Theorems *)\n" + theorems;
    out << introduction << coq::preludeFor(body) << '\n';
    if (llvm::any_of(certificate.steps, [](Theorem step) { return step->rule == Rule::Trust; }))
      out << arithmetic;
    out << "Import Excc.\nOpen Scope N_scope.\n\nSection Program.\n\n(** * Declarations *)\n\n"
        << body << "\nEnd Program.\n";
    writeAudit(out, theoremNames);
  }

private:
  std::vector<std::string> claimTheoremNames() {
    std::vector<std::string> result;
    for (const Claim &claim : certificate.claims)
      result.push_back(names.claim(claim.name));
    return result;
  }

  void writeDefinitions() {
    for (const Definition *definition : certificate.module.definitions) {
      const std::string value = statements.term(definition->body);
      body += "\nDefinition " + declarations.name(definition) + " : " +
              statements.arrow(definition->body) + " :=\n  " + value + ".\n";
    }
  }

  std::vector<std::string> writeAxioms() {
    std::vector<std::string> axiomNames;
    for (const Statement &axiom : certificate.module.axioms) {
      const std::string statement = statements.equation(axiom.equation);
      axiomNames.push_back(names.claim(axiom.name()));
      body += "\nHypothesis " + axiomNames.back() + " : " + statement + ".\n";
    }
    return axiomNames;
  }

  std::string theorem(coq::Steps &steps, const std::string &name, Theorem proved) {
    std::string statement;
    for (Theorem assumed : steps.assumptionsOf(proved))
      statement += "\n  " + statements.equation(assumed->equation()) + " ->";
    statement += (statement.empty() ? " " : "\n  ") + statements.equation(proved->equation());
    return "\nTheorem " + name + " :" + statement + ".\nProof. exact " + steps.proofOf(proved) +
           ". Qed.\n";
  }

  Certificate &certificate;
  coq::Names names;
  std::vector<std::string> theoremNames;
  std::string body;
  coq::StandIns standIns;
  coq::Declarations declarations;
  coq::Terms terms;
  coq::Statements statements;
};

} // namespace

void writeCoq(llvm::raw_ostream &out, const Context &context, const Module &module,
              llvm::ArrayRef<Claim> claims) {
  // Replaying their certificate brings the claims into one context, where ids are unique, equal
  // terms are shared and only the declarations that they need are left.
  std::string bytes;
  llvm::raw_string_ostream stream(bytes);
  writeCertificate(stream, context, module, claims);
  Certificate certificate(bytes);
  Export(certificate).write(out);
}

} // namespace excc
