// The one way to make a Z3 context, and to give it our operators.
#pragma once

#include "ir/Arithmetic.h"

#include <memory>
#include <new>
#include <type_traits>
#include <z3++.h>

namespace excc {

/// Owns a context, and throws std::bad_alloc wherever Z3 runs out of memory. z3++.h alone would go
/// on with a null context, solver or vector. Declare it before all that is made in it.
class Z3Context {
public:
  Z3Context() {
    Z3_set_error_handler(owned.get(), [](Z3_context, Z3_error_code code) {
      if (code == Z3_MEMOUT_FAIL)
        throw std::bad_alloc();
    });
  }

  z3::context &operator*() { return borrowed(); }
  z3::context *operator->() { return &borrowed(); }

private:
  template <class Handle>
  using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, void (*)(Handle)>;

  template <class Handle> static Owned<Handle> own(Handle handle, void (*release)(Handle)) {
    if (!handle)
      throw std::bad_alloc();
    return {handle, release};
  }

  Owned<Z3_context> owned =
      own(Z3_mk_context_rc(own(Z3_mk_config(), Z3_del_config).get()), Z3_del_context);
  z3::scoped_context borrowed{owned.get()};
};

z3::expr atLeastZero(const z3::expr &number);
/// calculate(), on integers that are at least zero. A comparison gives a Boolean.
z3::expr encodeOperator(Operator op, const z3::expr &left, const z3::expr &right);

} // namespace excc
