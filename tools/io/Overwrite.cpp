#include "tools/io/Overwrite.h"

#include "tools/io/InputFile.h"
#include "tools/io/IoError.h"
#include "tools/io/OutputFile.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

#include <unistd.h>

namespace excc {

namespace fs = llvm::sys::fs;

static bool isExcName(llvm::StringRef path) { return path.take_back(4).lower() == ".exc"; }

void requireReplaceable(llvm::StringRef flag, const std::string &path, Content content,
                        llvm::ArrayRef<std::string> inputs) {
  fs::file_status output;
  if (content == Content::RewrittenInput || path == "-" || fs::status(path, output) ||
      !fs::is_regular_file(output))
    return;
  const std::string subject = "'" + flag.str() + " " + path + "' would overwrite ";
  for (const std::string &name : inputs) {
    fs::file_status input;
    const bool exists = name == "-" ? !fs::status(STDIN_FILENO, input) : !fs::status(name, input);
    if (exists && fs::equivalent(input, output))
      throw IoError(subject + "the input '" + inputName(name) + "'; name another file");
  }
  if (content == Content::Other && (isExcName(path) || isExcName(followLinks(path))))
    throw IoError(subject + "an .exc file with something else; name another file");
}

bool isSameOutput(const std::string &one, const std::string &other) {
  if (one == "-" || other == "-")
    return false;
  if (fs::exists(one))
    return fs::is_regular_file(one) && fs::equivalent(one, other);
  const std::string first = followLinks(one);
  const std::string second = followLinks(other);
  return llvm::sys::path::filename(first) == llvm::sys::path::filename(second) &&
         fs::equivalent(folderOf(first) + ".", folderOf(second) + ".");
}

} // namespace excc
