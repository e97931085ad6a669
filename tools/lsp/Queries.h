// The results of LSP's requests about a document.
#pragma once

#include "tools/lsp/Document.h"

namespace excc::lsp {

json::Value hover(Document &document, Position position);
json::Value definition(Document &document, Position position);
/// As DocumentSymbols if the client `takesHierarchy`, else as SymbolInformation.
json::Value documentSymbols(Document &document, bool takesHierarchy);

} // namespace excc::lsp
