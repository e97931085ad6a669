#include "tools/lsp/Transport.h"

#include "support/Limits.h"

#include "llvm/Support/Errno.h"

#include <array>
#include <poll.h>
#include <unistd.h>

namespace excc::lsp {
namespace {

constexpr llvm::StringLiteral lengthField = "Content-Length:";
constexpr size_t longestHeader = 4096;
/// JSON spells a byte of a file in six at most.
constexpr uint64_t longestMessage = 7 * limits::fileBytes;

/// LLVM's JSON parser recurses without a limit.
bool nestsTooDeeply(llvm::StringRef text) {
  constexpr int deepest = 200;
  int depth = 0;
  bool inString = false;
  for (size_t at = 0; at < text.size() && depth <= deepest; ++at) {
    const char byte = text[at];
    if (byte == '"')
      inString = !inString;
    else if (inString)
      at += byte == '\\' ? 1 : 0;
    else if (byte == '[' || byte == '{')
      ++depth;
    else if (byte == ']' || byte == '}')
      --depth;
  }
  return depth > deepest;
}

/// The size of the header that `text` starts with, through its empty line; 0 if that is not there.
size_t headerSize(llvm::StringRef text) {
  for (size_t end = text.find('\n'); end != llvm::StringRef::npos; end = text.find('\n', end + 1))
    for (const llvm::StringRef emptyLine : {"\r\n", "\n"})
      if (text.substr(end + 1, emptyLine.size()) == emptyLine)
        return end + 1 + emptyLine.size();
  return 0;
}

} // namespace

void MessageReader::append(llvm::StringRef bytes) {
  buffer.erase(0, std::exchange(used, 0));
  buffer += bytes;
}

std::optional<json::Value> MessageReader::next() {
  // What stands before the length is another field, or the rest of a malformed message.
  const size_t start = llvm::StringRef(buffer).find_insensitive(lengthField, used);
  if (start == llvm::StringRef::npos) {
    used = std::max(used, buffer.size() - std::min(buffer.size(), lengthField.size()));
    return std::nullopt;
  }
  used = start;
  const llvm::StringRef rest = llvm::StringRef(buffer).drop_front(start);
  const size_t header = headerSize(rest.take_front(longestHeader));
  if (header == 0 && rest.size() < longestHeader)
    return std::nullopt;

  // A wrong length may cover the next header, so a malformed message is searched, not skipped.
  auto refuse = [&](const std::string &why) {
    used = start + lengthField.size();
    return ProtocolError{ProtocolError::ParseError, why};
  };
  uint64_t length = 0;
  const llvm::StringRef digits = rest.drop_front(lengthField.size()).split('\n').first.trim();
  if (header == 0 || digits.getAsInteger(10, length) || length > longestMessage)
    throw refuse("the header does not give a valid Content-Length");
  if (rest.size() < header + length)
    return std::nullopt;
  const llvm::StringRef body = rest.substr(header, length);
  if (nestsTooDeeply(body))
    throw refuse("the message is nested too deeply");
  llvm::Expected<json::Value> message = json::parse(body);
  if (!message)
    throw refuse("the message is not JSON: " + llvm::toString(message.takeError()));
  used = start + header + length;
  return std::move(*message);
}

bool writeMessage(int descriptor, json::Object message) {
  message["jsonrpc"] = "2.0";
  const std::string body = toText(std::move(message));
  return writeAll(descriptor,
                  lengthField.str() + " " + std::to_string(body.size()) + "\r\n\r\n" + body);
}

bool readSome(int descriptor, std::string &bytes) {
  std::array<char, 1 << 16> block;
  const ssize_t count =
      llvm::sys::RetryAfterSignal(-1, ::read, descriptor, block.data(), block.size());
  if (count > 0)
    bytes.append(block.data(), static_cast<size_t>(count));
  return count > 0 || (count < 0 && errno == EAGAIN);
}

bool writeAll(int descriptor, llvm::StringRef bytes) {
  while (!bytes.empty()) {
    const ssize_t count =
        llvm::sys::RetryAfterSignal(-1, ::write, descriptor, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes = bytes.drop_front(static_cast<size_t>(count));
    } else if (errno == EAGAIN) {
      // Some editors hand over a descriptor that does not block.
      pollfd writable{descriptor, POLLOUT, 0};
      poll(&writable, 1, -1);
    } else {
      return false;
    }
  }
  return true;
}

std::string toText(const json::Value &value) {
  std::string text;
  llvm::raw_string_ostream(text) << value;
  return text;
}

} // namespace excc::lsp
