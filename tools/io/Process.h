#pragma once

#include <string>

namespace excc {

/// Makes failures reportable: a closed pipe or a file size limit fails the write and does not kill
/// the process, and LLVM throws std::bad_alloc when memory runs out. Call it first in main.
///
/// Nothing may be thrown out of GMP or a destructor. Where memory runs out in one of those, the
/// process removes its unfinished files, prints the report below and exits with status 2.
void prepareProcess();

/// What to print then, on standard error and on standard output. Call it before any thread starts.
void setOutOfMemoryReport(std::string errors, std::string output);

} // namespace excc
