#include "passes/axioms/completion/RuleProver.h"

#include "passes/axioms/completion/Search.h"
#include "support/Stack.h"

#include "llvm/ADT/DenseSet.h"

namespace excc {
namespace {

/// Whether `path` has many more factors than distinct compositions.
bool isHeavilyShared(Term path) {
  constexpr uint32_t sharing = 64;
  if (path->size < sharing * sharing)
    return false;
  llvm::DenseSet<Term> seen;
  llvm::SmallVector<Term, 32> pending{path};
  while (!pending.empty() && seen.size() < path->size / sharing)
    if (Term next = pending.pop_back_val(); next->is(Kind::Compose) && seen.insert(next).second)
      pending.append({next->outer(), next->inner()});
  return pending.empty();
}

} // namespace

/// Moves the letters of a term one by one onto a path, and rewrites where a trace says so. A letter
/// of a term that is nested to the left takes two steps, so that is how lemmas are stated.
class RuleProver::Replay {
public:
  Replay(RuleProver &prover, llvm::ArrayRef<Rewrite> trace)
      : prover(prover), logic(prover.logic), trace(trace) {}

  /// `term . path === the path afterwards`; with no path so far, `term === …`.
  Theorem read(Term term) {
    return withStack([&] { return readFactors(term); });
  }

private:
  Theorem readFactors(Term term) {
    Theorem proof = nullptr;
    for (; term->is(Kind::Compose); term = term->outer()) {
      if (!paths.empty())
        proof = then(proof, logic.kernel.associate(term->outer(), term->inner(), paths.back()));
      proof = then(proof, logic.inside(term->outer(), read(term->inner())));
      if (paths.empty())
        proof = then(proof, logic.kernel.idBefore(term->outer()));
    }
    if (term->is(Kind::Id))
      return paths.empty() ? proof : then(proof, logic.kernel.idAfter(paths.back()));
    paths.push_back(paths.empty() ? term : logic.context.compose(term, paths.back()));
    return !trace.empty() && trace.front().end == paths.size() ? then(proof, rewrite()) : proof;
  }

  /// `path === the path afterwards`, by the next rule of the trace.
  Theorem rewrite() {
    const RuleId id = trace.front().rule;
    const llvm::ArrayRef<Rewrite> rest = trace.drop_front();
    Theorem lemma = prover.lemma(id);
    const size_t before = paths.size() - prover.completion.rule(id).lhs.size();

    trace = {};
    paths.truncate(before);
    Theorem isolated = logic.flip(read(lemma->lhs));
    trace = rest;
    paths.truncate(before);
    Theorem rewritten = then(isolated, paths.empty() ? lemma : logic.applied(lemma, paths.back()));
    return then(rewritten, read(lemma->rhs));
  }

  Theorem then(Theorem first, Theorem second) { return logic.chain(first, second); }

  RuleProver &prover;
  Logic &logic;
  llvm::ArrayRef<Rewrite> trace;
  /// Each non-empty prefix of the path so far.
  llvm::SmallVector<Term, 64> paths;
};

Term RuleProver::leftNested(Type source, llvm::ArrayRef<Letter> word) {
  if (word.empty())
    return logic.context.id(source);
  Term result = completion.alphabet().term(word.back());
  for (Letter letter : llvm::reverse(word.drop_back()))
    result = logic.context.compose(result, completion.alphabet().term(letter));
  return result;
}

Theorem RuleProver::lemma(RuleId id) {
  if (id < completion.given().size())
    return completion.given()[id];
  for (const RuleProver *prover = this; prover; prover = prover->parent)
    if (Theorem known = prover->lemmas.lookup(id))
      return known;
  Theorem derived = withStack([&] { return derive(id); });
  lemmas[id] = derived;
  return derived;
}

Theorem RuleProver::derive(RuleId id) {
  const WordRule &rule = completion.rule(id);
  Theorem origin = rule.origin.kind == RuleOrigin::Restated ? lemma(rule.origin.first) : nullptr;
  if (origin && rule.traces[0].empty() && rule.traces[1].empty())
    return rule.swapped ? logic.flip(origin) : origin;
  Term peak = origin ? nullptr : leftNested(rule.source, completion.overlapWord(rule.origin));
  auto toSide = [&](unsigned side, Term from) -> Theorem {
    if (rule.traces[side].empty())
      return nullptr;
    Term to = leftNested(rule.source, (side == 0) != rule.swapped ? rule.lhs : rule.rhs);
    return logic.chain(
        {Replay(*this, rule.traces[side]).read(from), logic.flip(Replay(*this, {}).read(to))});
  };
  Theorem result = logic.chain({logic.flip(toSide(0, origin ? origin->lhs : peak)), origin,
                                toSide(1, origin ? origin->rhs : peak)});
  return rule.swapped ? logic.flip(result) : result;
}

Theorem RuleProver::rule(RuleId id) {
  Theorem proved = lemma(id);
  return logic.chain({logic.flip(Replay(*this, {}).read(proved->lhs)), proved,
                      Replay(*this, {}).read(proved->rhs)});
}

Theorem RuleProver::byRules(Term path) {
  Trace trace;
  completion.normalise(Alphabet::extending(completion.alphabet()).spell(lettersOf(path)),
                       logic.budget, &trace);
  return Replay(*this, trace).read(path);
}

/// Normalises wherever two halves of like size meet, so that doubling costs nothing.
Theorem RuleProver::shrink(Term path) {
  if (!path->is(Kind::Compose))
    return nullptr;
  if (auto known = shrunk.find(path); known != shrunk.end())
    return known->second;
  Theorem proof = withStack([&] {
    Theorem onOuter = shrink(path->outer());
    return logic.chain({logic.applied(onOuter, path->inner()),
                        logic.inside(resultOf(onOuter, path->outer()), shrink(path->inner()))});
  });
  const auto [less, more] = std::minmax(path->outer()->size, path->inner()->size);
  if (more / 4 <= less)
    proof = logic.chain(proof, byRules(resultOf(proof, path)));
  shrunk[path] = proof;
  return proof;
}

/// Turns the longest pure start of `path` that ends in Unit into `<>`, or from Unit into `id`.
Theorem RuleProver::discardIntoUnit(Term path) {
  llvm::SmallVector<Term, 16> later;
  for (; !path->isPure() || !path->target->is(TypeKind::Unit); path = path->inner()) {
    if (!path->is(Kind::Compose))
      return nullptr;
    later.push_back(path->outer());
  }
  Term least = path->source->is(TypeKind::Unit) ? logic.context.id(path->source)
                                                : logic.context.terminal(path->source);
  if (path == least)
    return nullptr;
  Theorem proof = logic.kernel.unit(path);
  if (least != proof->rhs)
    proof = logic.chain(proof, logic.flip(logic.kernel.unit(least)));
  for (Term letter : llvm::reverse(later))
    proof = logic.inside(letter, proof);
  return proof;
}

Theorem RuleProver::normalise(Term path) {
  Theorem proof = isHeavilyShared(path) ? shrink(path) : nullptr;
  proof = logic.chain(proof, byRules(resultOf(proof, path)));
  // The rules may know a word that is less than `<>`, and then they have the last say.
  for (Term last = nullptr; resultOf(proof, path) != last;) {
    last = resultOf(proof, path);
    if (Theorem discarded = discardIntoUnit(last))
      proof = logic.chain({proof, discarded, byRules(discarded->rhs)});
  }
  return resultOf(proof, path) == path ? nullptr : proof;
}

MaybeProof RuleProver::conclude(const Equation &goal, Theorem onLeft, Theorem onRight) {
  if (resultOf(onLeft, goal.lhs) != resultOf(onRight, goal.rhs))
    return {};
  return logic.as(goal.relation,
                  logic.orReflexive(logic.chain(onLeft, logic.flip(onRight)), goal.lhs));
}

MaybeProof RuleProver::prove(const Equation &goal) {
  if (goal.lhs == goal.rhs)
    return conclude(goal, nullptr, nullptr);
  // Replaying the rules is dear, so first see whether it would help.
  if (!isHeavilyShared(goal.lhs) && !isHeavilyShared(goal.rhs)) {
    Alphabet alphabet = Alphabet::extending(completion.alphabet());
    const Word left = completion.normalise(alphabet.spell(lettersOf(goal.lhs)), logic.budget);
    const Word right = completion.normalise(alphabet.spell(lettersOf(goal.rhs)), logic.budget);
    auto intoUnit = [&](Letter letter) {
      return alphabet.term(letter)->target->is(TypeKind::Unit);
    };
    if (left != right && llvm::none_of(left, intoUnit) && llvm::none_of(right, intoUnit))
      return {};
  }
  Theorem onLeft = normalise(goal.lhs);
  return conclude(goal, onLeft, normalise(goal.rhs));
}

Theorem RuleProver::apply(const Move &move, Term path) {
  const WordRule &rule = completion.rule(move.rewrite.rule);
  Theorem used = this->rule(move.rewrite.rule);
  if (move.backwards)
    used = logic.flip(used);
  const std::vector<Term> letters = lettersOf(path);
  const size_t begin = move.rewrite.end - (move.backwards ? rule.rhs : rule.lhs).size();
  used = logic.applied(used, logic.context.path(path->source, {letters.data(), begin}));
  for (Term later : llvm::drop_begin(letters, move.rewrite.end))
    used = logic.inside(later, used);
  return logic.chain(
      {logic.flip(Replay(*this, {}).read(used->lhs)), used, Replay(*this, {}).read(used->rhs)});
}

MaybeProof RuleProver::search(const Equation &goal, Budget &budget) {
  if (const MaybeProof proof = prove(goal); proof || completion.finished())
    return proof;
  const std::array sides{goal.lhs, goal.rhs};
  std::array<Theorem, 2> proofs{normalise(goal.lhs), normalise(goal.rhs)};
  Alphabet alphabet = Alphabet::extending(completion.alphabet());
  const std::array words{alphabet.spell(lettersOf(resultOf(proofs[0], goal.lhs))),
                         alphabet.spell(lettersOf(resultOf(proofs[1], goal.rhs)))};
  const auto moves = searchJoin(completion, alphabet, goal.lhs->source, words, budget);
  if (!moves)
    return {};
  for (unsigned side : {0, 1}) {
    Theorem &proof = proofs[side];
    for (const Move &move : (*moves)[side])
      proof = logic.chain(proof, apply(move, resultOf(proof, sides[side])));
    proof = logic.chain(proof, byRules(resultOf(proof, sides[side])));
  }
  return conclude(goal, proofs[0], proofs[1]);
}

} // namespace excc
