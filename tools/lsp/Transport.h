// The base protocol of LSP: JSON-RPC messages, each after a header that gives its length.
#pragma once

#include "llvm/Support/JSON.h"

#include <optional>
#include <string>

namespace excc::lsp {

namespace json = llvm::json;

/// A failure to answer a request, with its JSON-RPC code.
struct ProtocolError {
  enum Code : int {
    ParseError = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    InternalError = -32603,
    ServerNotInitialized = -32002,
  } code;
  std::string message;
};

/// Cuts a stream of bytes into messages.
class MessageReader {
public:
  void append(llvm::StringRef bytes);
  /// The next message, if all of it has arrived. Throws ProtocolError for a malformed one, and then
  /// goes on at the next header.
  std::optional<json::Value> next();

private:
  std::string buffer;
  /// How much of `buffer` is done with.
  size_t used = 0;
};

/// Whether it was written; if not, the client is gone.
bool writeMessage(int descriptor, json::Object message);

/// Appends what can be read at once. False at the end of the stream.
bool readSome(int descriptor, std::string &bytes);
bool writeAll(int descriptor, llvm::StringRef bytes);
std::string toText(const json::Value &value);

} // namespace excc::lsp
