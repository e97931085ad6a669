#pragma once

#include <string>

namespace excc {

/// Makes failures reportable: a closed pipe or a file size limit fails the write and does not kill
/// the process, and LLVM throws std::bad_alloc when memory runs out. Call it first in main.
///
/// Nothing may be thrown out of GMP or a destructor. Where memory runs out in one of those, the
/// process removes its unfinished files, prints the report below and exits with status 2.
void prepareProcess();

/// Text for standard error, and for standard output.
struct ErrorReport {
  std::string errors;
  std::string output;
};

/// What to print then. Call it before any thread starts.
void setOutOfMemoryReport(ErrorReport report);

} // namespace excc
