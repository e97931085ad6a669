// What a function is called, by people and by the code outside its file.
#pragma once

#include "frontend/js/Syntax.h"

namespace excc::js {

/// As Pair::name.
std::string nameOf(const Function &function);

/// As Pair::path, but escaped as Constant::text is.
std::vector<std::string> pathOf(const Function &function);

} // namespace excc::js
