#include "passes/canon/Shapes.h"

namespace excc::canon {
namespace {

/// Whether the kinds of `effects` are `pattern` with some of its entries left out.
bool fits(llvm::ArrayRef<Term> effects, llvm::ArrayRef<Kind> pattern) {
  for (const Kind kind : pattern)
    if (!effects.empty() && effects.front()->is(kind))
      effects = effects.drop_front();
  return effects.empty();
}

bool hasShape(llvm::ArrayRef<Term> factors) {
  llvm::SmallVector<Term, 4> effects;
  llvm::copy_if(factors, std::back_inserter(effects), [](Term each) { return !each->isPure(); });
  return fits(effects, {Kind::Throw}) || fits(effects, {Kind::Tag, Kind::Untag, Kind::Tag}) ||
         fits(effects, {Kind::Lookup, Kind::Update, Kind::Lookup});
}

} // namespace

Term paperShape(Context &context, Term simplified) {
  if (simplified->isPure())
    return simplified;
  llvm::SmallVector<Term, 32> factors;
  appendFactors(simplified, factors);
  if (!hasShape(factors))
    return nullptr;
  llvm::SmallVector<Term, 32> shaped;
  for (size_t i = 0; i < factors.size(); ++i) {
    Term factor = factors[i];
    const bool isLast = i + 1 == factors.size();
    if (factor->is(Kind::Lookup) && i == 0)
      shaped.push_back(context.terminal(factor->source));
    if (factor->is(Kind::Untag) && (i == 0 || !factors[i - 1]->is(Kind::Tag)))
      shaped.append({context.initial(factor->target), context.tag(factor->exception())});
    shaped.push_back(factor);
    if (factor->is(Kind::Tag) && isLast)
      shaped.push_back(context.initial(factor->target));
    if (factor->is(Kind::Update) && (isLast || !factors[i + 1]->is(Kind::Lookup)))
      shaped.append({context.lookup(factor->location()), context.terminal(factor->source)});
  }
  return shaped.size() == factors.size() ? simplified : context.path(simplified->source, shaped);
}

} // namespace excc::canon
