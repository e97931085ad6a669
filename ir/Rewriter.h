#pragma once

#include "ir/Context.h"
#include "ir/Module.h"

namespace excc {

/// Rebuilds terms from the leaves up, each large shared subterm once.
class Rewriter {
public:
  /// A subterm that has none of `features` stays as it is.
  Rewriter(Context &context, unsigned features) : context(context), features(features) {}
  virtual ~Rewriter() = default;

  Term rewrite(Term term);
  /// Both sides of each.
  void rewrite(std::vector<Statement> &statements);

protected:
  /// What `term` becomes, given what its operands became. It may call rewrite().
  virtual Term translate(Term term, llvm::ArrayRef<Term> operands) = 0;

  Context &context;

private:
  /// A small term is rewritten anew, which is faster than a look-up.
  bool isRemembered(Term term) const;
  Term rebuild(Term term);

  unsigned features;
  llvm::DenseMap<Term, Term> results;
};

} // namespace excc
