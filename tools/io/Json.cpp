#include "tools/io/Json.h"

#include <array>

namespace excc {

void writeJsonObject(llvm::raw_ostream &out, llvm::function_ref<void(Json &)> attributes) {
  // Json's destructor asserts that every bracket is closed, so it must not run while unwinding.
  alignas(Json) std::array<std::byte, sizeof(Json)> storage;
  Json *json = new (storage.data()) Json(out, /*IndentSize=*/2);
  json->object([&] { attributes(*json); });
  json->~Json();
  out << '\n';
}

std::string jsonText(llvm::StringRef text) {
  return llvm::json::isUTF8(text) ? text.str() : llvm::json::fixUTF8(text);
}

} // namespace excc
