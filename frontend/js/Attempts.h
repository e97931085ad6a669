// Proves pairs under as few assumptions as will do.
#pragma once

#include "frontend/js/Translate.h"

#include <map>

namespace excc::js {

/// What became of one pair's own check.
struct Attempt {
  /// The check. Its sides are null if a function cannot be translated.
  Equation equation;
  CheckResult result;
  unsigned assumptions = 0;
  /// Functions of the first file, as Translation::uses.
  llvm::SetVector<const Function *> uses;
  /// Why it is not proved.
  Obstacle obstacle;
  bool obstacleInAfter = false;
};

class Attempts {
public:
  Attempts(Model &model, const ParsedFiles &files, const CompareOptions &options)
      : model(model), files(files), options(options) {}

  /// One attempt for each of `functions`, which are of the first file and have partners.
  std::vector<Attempt> run(const Linkage &linkage, llvm::ArrayRef<const Function *> functions);

private:
  struct Trial;

  Trial prepare(const Linkage &linkage, const Function &function, unsigned assumptions);
  void decide(llvm::MutableArrayRef<Trial> trials);

  Model &model;
  const ParsedFiles &files;
  const CompareOptions &options;
  /// Many pairs give one check under several assumptions, and under several linkages.
  std::map<std::pair<Term, Term>, CheckResult> decided;
};

} // namespace excc::js
