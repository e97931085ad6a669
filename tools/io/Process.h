#pragma once

namespace excc {

/// Makes failures reportable: a closed pipe or a file size limit fails the write and does not kill
/// the process, and LLVM and GMP throw std::bad_alloc when memory runs out. Call it first in main.
void prepareProcess();

} // namespace excc
