// Repeats the reader's type inference. The term is known to be well typed, so it is enough to track
// which parts of each type the text determines, and not what they are.
#include "ir/Annotations.h"

#include "support/Stack.h"

namespace excc {
namespace {

/// What the text says of a type: all, nothing, or that it has two halves.
using Shape = uint32_t;
constexpr Shape known = 0;

class Inference {
public:
  Shape fresh() { return add(false, known, known); }
  /// The shape of the target of `term`, which is written at `place`.
  Shape infer(Term term, Place place, Shape source);
  void unify(Shape one, Shape other);
  /// Whether the reader finds `type`. With `orUnit`, it takes Unit for what is open.
  bool readsAs(Shape shape, Type type, bool orUnit);
  llvm::DenseSet<Place> leavesToAnnotate();

private:
  struct Node {
    Shape parent;
    bool hasHalves;
    Shape left, right;
  };
  /// A leaf whose source does not determine its target. Every open type starts at one.
  struct Opening {
    Place place;
    Shape shape;
    Type type;
  };

  Shape add(bool hasHalves, Shape left, Shape right) {
    const auto shape = static_cast<Shape>(nodes.size());
    nodes.push_back({shape, hasHalves, left, right});
    return shape;
  }
  Shape join(Shape left, Shape right) {
    return left == known && right == known ? known : add(true, left, right);
  }
  Shape open(Term leaf, Place place, Shape shape) {
    openings.push_back({place, shape, leaf->target});
    return shape;
  }
  Shape find(Shape shape);
  std::pair<Shape, Shape> halves(Shape shape);
  Shape inferFactor(Term term, Place place, Shape source);
  Shape inferForm(Term term, Place place, Shape source);
  Shape inferHandlers(Term term, Place place, Shape target);

  llvm::SmallVector<Node, 32> nodes{Node{known, false, known, known}};
  llvm::SmallVector<Opening, 16> openings;
};

Shape Inference::find(Shape shape) {
  while (nodes[shape].parent != shape)
    shape = nodes[shape].parent = nodes[nodes[shape].parent].parent;
  return shape;
}

std::pair<Shape, Shape> Inference::halves(Shape shape) {
  shape = find(shape);
  if (shape != known && !nodes[shape].hasHalves) {
    const Shape left = fresh();
    const Shape right = fresh();
    nodes[shape] = {shape, true, left, right};
  }
  return {nodes[shape].left, nodes[shape].right};
}

void Inference::unify(Shape one, Shape other) {
  if (one == other)
    return;
  llvm::SmallVector<std::pair<Shape, Shape>, 8> pending{{one, other}};
  while (!pending.empty()) {
    Shape kept = find(pending.back().first);
    Shape merged = find(pending.back().second);
    pending.pop_back();
    if (kept == merged)
      continue;
    if (merged == known || (kept != known && !nodes[kept].hasHalves))
      std::swap(kept, merged);
    nodes[merged].parent = kept;
    if (nodes[merged].hasHalves) {
      pending.emplace_back(nodes[kept].left, nodes[merged].left);
      pending.emplace_back(nodes[kept].right, nodes[merged].right);
    }
  }
}

bool Inference::readsAs(Shape shape, Type type, bool orUnit) {
  shape = find(shape);
  if (shape == known)
    return true;
  const Node node = nodes[shape];
  if (!node.hasHalves)
    return orUnit && type->is(TypeKind::Unit);
  const bool result = withStack([&] {
    return readsAs(node.left, type->left, orUnit) && readsAs(node.right, type->right, orUnit);
  });
  if (result)
    nodes[shape].parent = known;
  return result;
}

llvm::DenseSet<Place> Inference::leavesToAnnotate() {
  llvm::DenseSet<Place> places;
  for (const Opening &opening : openings) {
    if (!readsAs(opening.shape, opening.type, /*orUnit=*/true)) {
      places.insert(opening.place);
      unify(known, opening.shape);
    }
  }
  return places;
}

Shape Inference::infer(Term term, Place place, Shape source) {
  llvm::SmallVector<Term, 16> factors;
  appendFactors(term, factors);
  place += term->size;
  for (Term factor : factors) {
    place -= factor->size;
    source = inferFactor(factor, place, source);
  }
  return source;
}

Shape Inference::inferFactor(Term term, Place place, Shape source) {
  if (term->isForm())
    return withStack([&] { return inferForm(term, place, source); });
  switch (term->kind) {
  case Kind::Id:
    return source;
  case Kind::Terminal:
    return known;
  case Kind::First:
    return halves(source).first;
  case Kind::Second:
    return halves(source).second;
  case Kind::Dist: {
    const auto [shared, choice] = halves(source);
    const auto [left, right] = halves(choice);
    return join(join(shared, left), join(shared, right));
  }
  case Kind::Initial:
  case Kind::Some:
  case Kind::Throw:
    unify(known, source);
    return open(term, place, fresh());
  case Kind::Inl:
  case Kind::Inr:
    if (term->target->isBool())
      break;
    return open(term, place, term->is(Kind::Inl) ? join(source, fresh()) : join(fresh(), source));
  default:
    break;
  }
  unify(known, source);
  return known;
}

Shape Inference::inferHandlers(Term term, Place place, Shape target) {
  for (const Clause &clause : term->clauses()) {
    unify(target, infer(clause.handler, place, known));
    place += clause.handler->size;
  }
  return target;
}

Shape Inference::inferForm(Term term, Place place, Shape source) {
  if (term->is(Kind::At))
    return infer(term->body(), place, source);
  ++place;
  auto inferBranches = [&](Term left, Shape leftSource, Term right, Shape rightSource) {
    const Shape target = infer(left, place, leftSource);
    unify(target, infer(right, place + left->size, rightSource));
    return target;
  };
  switch (term->kind) {
  case Kind::Try:
    return inferHandlers(term, place + term->body()->size, infer(term->body(), place, source));
  case Kind::CatchCore:
    return inferHandlers(term, place, source);
  case Kind::TryCore: {
    const Shape target = infer(term->body(), place, source);
    unify(target, infer(term->catcher(), place + term->body()->size, target));
    return target;
  }
  case Kind::Pair: {
    const Shape left = infer(term->left(), place, source);
    return join(left, infer(term->right(), place + term->left()->size, source));
  }
  case Kind::Copair: {
    const auto [left, right] = halves(source);
    return inferBranches(term->left(), left, term->right(), right);
  }
  case Kind::Loop: {
    const auto [result, again] = halves(infer(term->body(), place, source));
    unify(source, again);
    return result;
  }
  default:
    halves(
        infer(term->condition(), place + term->whenTrue()->size + term->whenFalse()->size, source));
    return inferBranches(term->whenTrue(), source, term->whenFalse(), source);
  }
}

} // namespace

Annotations findAnnotations(Term term) {
  Inference inference;
  inference.unify(known, inference.infer(term, 0, known));
  return {inference.leavesToAnnotate(), false};
}

Annotations findAnnotations(const Equation &equation) {
  Inference inference;
  const Shape source = inference.fresh();
  const Shape target = inference.infer(equation.lhs, 0, source);
  inference.unify(target, inference.infer(equation.rhs, equation.lhs->size, source));
  const bool closed = inference.readsAs(source, equation.lhs->source, /*orUnit=*/false) &&
                      inference.readsAs(target, equation.lhs->target, /*orUnit=*/false);
  inference.unify(known, source);
  inference.unify(known, target);
  return {inference.leavesToAnnotate(), !closed};
}

} // namespace excc
