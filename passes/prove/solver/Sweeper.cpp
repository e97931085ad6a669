#include "passes/prove/solver/Sweeper.h"

#include "support/Stack.h"

namespace excc::smt {

/// A test has too few values for samples to tell, and all else is equal if its operands are.
static bool isWorthMatching(Term value) {
  return !value->target->isBool() && (value->is(Kind::If) || isCalculation(value));
}

Sweeper::Sweeper(Simplifier &simplifier, NonLinear &nonLinear, Term lhs, Term rhs)
    : simplifier(simplifier), values(simplifier.values), nonLinear(nonLinear) {
  std::vector<Term> parts;
  auto collect = [&](Term value) {
    const bool isNew = signatures.try_emplace(value).second;
    if (isNew && isWorthMatching(value))
      parts.push_back(value);
    return isNew;
  };
  forEachValue(lhs, collect);
  llvm::sort(parts, [](Term one, Term other) { return one->id < other->id; });
  const std::vector<Term> onLeft = parts;
  for (Term shared : llvm::make_first_range(signatures))
    images[shared] = {shared};
  forEachValue(rhs, collect);

  // Numbers of 1 to 16 bits, so that most tests come out both ways.
  constexpr uint64_t samples = 32;
  Encoding empty(simplifier);
  for (uint64_t sample = 0; sample < samples; ++sample) {
    CandidateModel model(empty, Cube(), Solution(),
                         Numbering::random(2U << sample / 2, sample + 1));
    for (Term part : parts)
      signatures[part] = mixHash(signatures[part], model.evaluate(part).hash());
  }
  for (Term part : onLeft)
    bySignature[signatures[part]].push_back(part);
}

ProvedValue Sweeper::sweep(Term value) {
  const ProvedValue known = images.lookup(value);
  if (known.value && (!values.proving || known.value == value || known.proof))
    return known;
  ProvedValue image = withStack([&] { return rebuild(value); });
  if (!values.proving && isWorthMatching(value))
    if (Match match = findMatch(value, image.value); match.twin)
      matches[value] = std::move(match);
  if (const auto match = matches.find(value); match != matches.end())
    image = {match->second.twin,
             values.proving ? values.logic.chain(image.proof, match->second.search->prove())
                            : nullptr};
  return images[value] = image;
}

ProvedValue Sweeper::rebuild(Term value) {
  Logic &logic = values.logic;
  if (value->is(Kind::Compose)) {
    const ProvedValue inner = sweep(value->inner());
    return {logic.context.compose(value->outer(), inner.value),
            logic.inside(value->outer(), inner.proof)};
  }
  llvm::SmallVector<ProvedValue, 3> parts;
  for (Term operand : value->operands())
    parts.push_back(sweep(operand));
  if (value->is(Kind::Pair))
    return {logic.context.pair(parts[0].value, parts[1].value),
            logic.inPair(value->left(), parts[0].proof, value->right(), parts[1].proof)};
  if (!value->is(Kind::If))
    return {value};
  Term image = logic.context.ifThenElse(parts[0].value, parts[1].value, parts[2].value);
  if (!values.proving || image == value)
    return {image};
  const auto arms = bothOutcomes([&](bool outcome) {
    Theorem assumed = suppose(values, parts[0].value, outcome);
    return logic.chain({logic.kernel.choose(value, logic.chain(parts[0].proof, assumed)),
                        parts[outcome ? 1 : 2].proof,
                        logic.flip(logic.kernel.choose(image, assumed))});
  });
  return {image, logic.kernel.cases(parts[0].value, arms[0], arms[1])};
}

Sweeper::Match Sweeper::findMatch(Term value, Term rebuilt) {
  // Where samples are alike by chance, the twin is likely to come soon after the last match.
  constexpr size_t mostTries = 2;
  llvm::ArrayRef<Term> candidates = bySignature[signatures[value]];
  const size_t passed =
      llvm::partition_point(candidates, [&](Term part) { return part->id <= lastMatch; }) -
      candidates.begin();
  llvm::SmallVector<Term, mostTries> tries;
  while (tries.size() < std::min(mostTries, candidates.size()))
    tries.push_back(candidates[(passed + tries.size()) % candidates.size()]);
  for (Term twin : tries) {
    if (credit == 0 || twin->target != value->target)
      continue;
    auto search = std::make_unique<Search>(simplifier, nonLinear, nullptr, llvm::ArrayRef<Term>(),
                                           rebuilt, twin);
    if (search->runBriefly() == Solver::Valid) {
      lastMatch = twin->id;
      credit += mostTries;
      return {twin, std::move(search)};
    }
    --credit;
  }
  return {};
}

} // namespace excc::smt
