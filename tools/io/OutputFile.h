#pragma once

#include "llvm/Support/raw_ostream.h"

#include <string>

namespace excc {

/// With its final slash, or empty.
std::string folderOf(const std::string &path);
/// The path that an output to `path` goes to. The file at the end need not exist.
std::string followLinks(std::string path);

/// A stream to `-` (standard output) or to a path.
///
/// A regular file is replaced whole by commit(), or not at all: until then the text goes to a
/// temporary file beside it, which an error, an exception or a signal removes. A symbolic link is
/// followed and kept. A device, a pipe or an open descriptor gets the text as it is flushed.
class OutputFile final : public llvm::raw_ostream {
public:
  /// Throws IoError at once if the path cannot be written, so open outputs before long work.
  explicit OutputFile(const std::string &path);
  /// Standard error. Unlike llvm::errs(), it does not abort the program when a write has failed.
  static OutputFile &errors();
  ~OutputFile() override;
  /// For a process that ends without running destructors. A signal handler may call it.
  static void removeUnfinished();

  /// Flushes, and throws IoError if any write has failed.
  void publish();
  /// The same, and puts the file in its place. Nothing may be written afterwards.
  void commit();

  bool is_displayed() const override;

private:
  OutputFile(std::string name, int descriptor) : name(std::move(name)), descriptor(descriptor) {}
  void writeAll(const char *bytes, size_t size);
  void write_impl(const char *bytes, size_t size) override;
  uint64_t current_pos() const override { return written; }
  size_t preferred_buffer_size() const override { return size_t{1} << 16; }
  void open(const std::string &path);
  void openTemporary();
  void require(bool succeeded) const;

  std::string name;
  std::string destination;
  /// Empty unless the text goes to a temporary file that is still there.
  std::string temporary;
  int descriptor = -1;
  int firstError = 0;
  uint64_t written = 0;
};

} // namespace excc
