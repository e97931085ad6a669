#include "passes/prove/derived/Unfolder.h"

#include "support/Stack.h"

namespace excc {

Theorem Unfolder::unfold(Term path) {
  if (!path->has(HasReference) || !(path->is(Kind::Reference) || path->is(Kind::Compose)))
    return nullptr;
  if (auto known = unfolded.find(path); known != unfolded.end())
    return known->second;
  Theorem proof = withStack([&] {
    if (path->is(Kind::Reference))
      return logic.chain({logic.kernel.unfold(path), unfold(path->definition()->body)});
    Theorem onOuter = unfold(path->outer());
    return logic.chain({logic.applied(onOuter, path->inner()),
                        logic.inside(resultOf(onOuter, path->outer()), unfold(path->inner()))});
  });
  return unfolded[path] = proof;
}

} // namespace excc
