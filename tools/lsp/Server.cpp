// One thread waits for the editor and for the provers, and never for a check. An edit only replaces
// a file's text and ends its prover. The text is parsed when no more input is waiting, or when a
// request needs it, so a burst of edits costs one parse.
#include "tools/lsp/Server.h"

#include "tools/lsp/Diagnostics.h"
#include "tools/lsp/ProverProcess.h"
#include "tools/lsp/Queries.h"

#include <chrono>
#include <map>
#include <poll.h>
#include <unistd.h>

namespace excc::lsp {
namespace {

using Clock = std::chrono::steady_clock;
/// Each publication repeats all of a file's diagnostics, so verdicts are sent in batches.
constexpr std::chrono::milliseconds batchTime{100};

/// A part of a message. One that is missing is null, and reading it throws ProtocolError.
class Field {
public:
  Field(const json::Value &value, llvm::StringRef name) : value(value), name(name) {}

  Field operator[](llvm::StringRef key) const {
    static const json::Value missing = nullptr;
    const json::Object *object = value.getAsObject();
    const json::Value *part = object ? object->get(key) : nullptr;
    return {part ? *part : missing, key};
  }
  bool is(json::Value::Kind kind) const { return value.kind() == kind; }
  std::string string() const { return require(value.getAsString(), "a string")->str(); }
  int64_t integer() const { return *require(value.getAsInteger(), "an integer"); }
  const json::Array &array() const { return *require(value.getAsArray(), "an array"); }
  Position position() const { return {(*this)["line"].count(), (*this)["character"].count()}; }

  const json::Value &value;

private:
  uint32_t count() const {
    return static_cast<uint32_t>(std::clamp<int64_t>(integer(), 0, INT32_MAX));
  }
  template <class Optional> Optional require(Optional found, const char *what) const {
    if (!found)
      throw ProtocolError{ProtocolError::InvalidParams, "'" + name.str() + "' must be " + what};
    return found;
  }

  llvm::StringRef name;
};

struct OpenFile {
  int64_t version = 0;
  /// The text, until it is parsed into `document`.
  std::optional<std::string> edited;
  std::unique_ptr<Document> document;
  /// Refers to `document`.
  std::unique_ptr<ProverProcess> prover;
  json::Array diagnostics;
  /// When to send the verdicts that the editor has not seen.
  std::optional<Clock::time_point> due;
};

/// The exception that is being handled.
ProtocolError currentError() {
  try {
    throw;
  } catch (const ProtocolError &error) {
    return error;
  } catch (const std::bad_alloc &) {
    return {ProtocolError::InternalError, "out of memory"};
  } catch (const std::exception &error) {
    return {ProtocolError::InternalError, error.what()};
  }
}

class Server {
public:
  explicit Server(const ProveOptions &options) : options(options) {}

  bool run() {
    while (isRunning) {
      std::vector<pollfd> sources{{STDIN_FILENO, POLLIN, 0}};
      for (const auto &[uri, file] : files)
        sources.push_back({file.prover ? file.prover->descriptor() : -1, POLLIN, 0});
      if (poll(sources.data(), sources.size(), millisecondsToWait()) < 0)
        continue;
      if (sources.front().revents != 0) {
        receive();
        continue;
      }
      const pollfd *source = sources.data();
      for (auto &[uri, file] : files)
        advance(uri, file, (++source)->revents != 0);
    }
    return isShutDown;
  }

private:
  int millisecondsToWait() const {
    if (llvm::any_of(files, [](const auto &entry) { return entry.second.edited.has_value(); }))
      return 0;
    const bool isDue =
        llvm::any_of(files, [](const auto &entry) { return entry.second.due.has_value(); });
    return isDue ? static_cast<int>(batchTime.count()) : -1;
  }

  // Messages.

  void send(json::Object message) {
    if (!writeMessage(STDOUT_FILENO, std::move(message)))
      isRunning = false;
  }
  void notify(const char *method, json::Object params) {
    send(json::Object{{"method", method}, {"params", std::move(params)}});
  }
  void refuse(json::Value id, const ProtocolError &error) {
    send(json::Object{{"id", std::move(id)},
                      {"error", json::Object{{"code", static_cast<int>(error.code)},
                                             {"message", error.message}}}});
  }
  void complain(const char *method, const std::string &message) {
    constexpr int errorType = 1;
    notify(method, json::Object{{"type", errorType}, {"message", "excc: " + message}});
  }

  void receive() {
    std::string bytes;
    isRunning = readSome(STDIN_FILENO, bytes);
    reader.append(bytes);
    while (isRunning) {
      try {
        const std::optional<json::Value> message = reader.next();
        if (!message)
          return;
        dispatch({*message, "message"});
      } catch (const ProtocolError &error) {
        refuse(nullptr, error);
      }
    }
  }

  void dispatch(const Field &message) {
    const Field id = message["id"];
    const bool isRequest = id.is(json::Value::Number) || id.is(json::Value::String);
    if (!message["method"].is(json::Value::String)) {
      // The server asks nothing, so it has no use for a response.
      const json::Object *object = message.value.getAsObject();
      if (!object || !(object->get("result") || object->get("error")))
        refuse(isRequest ? id.value : nullptr,
               {ProtocolError::InvalidRequest, "the message has no method"});
      return;
    }
    const std::string method = message["method"].string();
    try {
      if (isRequest)
        send(json::Object{{"id", id.value}, {"result", answer(method, message["params"])}});
      else
        takeNotice(method, message["params"]);
    } catch (...) {
      if (isRequest)
        refuse(id.value, currentError());
      else
        complain("window/logMessage", method + ": " + currentError().message);
    }
  }

  json::Value answer(const std::string &method, const Field &params) {
    if (isShutDown)
      throw ProtocolError{ProtocolError::InvalidRequest, "the server is shut down"};
    if (method == "initialize")
      return initialize(params["capabilities"]);
    if (!isInitialized)
      throw ProtocolError{ProtocolError::ServerNotInitialized, "'initialize' must come first"};
    if (method == "textDocument/hover")
      return hover(documentOf(params), params["position"].position());
    if (method == "textDocument/definition")
      return definition(documentOf(params), params["position"].position());
    if (method == "textDocument/documentSymbol")
      return documentSymbols(documentOf(params), takesHierarchy);
    if (method != "shutdown")
      throw ProtocolError{ProtocolError::MethodNotFound, "unknown method " + quote(method)};
    isShutDown = true;
    files.clear();
    return nullptr;
  }

  json::Value initialize(const Field &client) {
    if (std::exchange(isInitialized, true))
      throw ProtocolError{ProtocolError::InvalidRequest, "the server is initialized already"};
    takesHierarchy =
        client["textDocument"]["documentSymbol"]["hierarchicalDocumentSymbolSupport"].value == true;
    constexpr int wholeText = 1;
    return json::Object{
        {"serverInfo", json::Object{{"name", "excc"}, {"version", EXCC_VERSION}}},
        {"capabilities", json::Object{{"textDocumentSync",
                                       json::Object{{"openClose", true}, {"change", wholeText}}},
                                      {"hoverProvider", true},
                                      {"definitionProvider", true},
                                      {"documentSymbolProvider", true}}}};
  }

  void takeNotice(const std::string &method, const Field &params) {
    if (method == "exit")
      isRunning = false;
    if (!isInitialized || isShutDown)
      return;
    const Field document = params["textDocument"];
    if (method == "textDocument/didOpen") {
      replace(document, document["text"].string());
    } else if (method == "textDocument/didChange") {
      for (const json::Value &item : params["contentChanges"].array()) {
        const Field change(item, "contentChanges");
        if (!change["range"].is(json::Value::Null))
          throw ProtocolError{ProtocolError::InvalidParams, "a change must have the whole text"};
        replace(document, change["text"].string());
      }
    } else if (method == "textDocument/didClose") {
      const std::string uri = document["uri"].string();
      files.erase(uri);
      notify("textDocument/publishDiagnostics",
             json::Object{{"uri", uri}, {"diagnostics", json::Array()}});
    }
  }

  // Files.

  void replace(const Field &document, std::string text) {
    const int64_t version = document["version"].integer();
    const std::string uri = document["uri"].string();
    files.erase(uri);
    OpenFile &file = files[uri];
    file.version = version;
    file.edited = std::move(text);
  }

  Document &documentOf(const Field &params) {
    const std::string uri = params["textDocument"]["uri"].string();
    const auto found = files.find(uri);
    if (found == files.end())
      throw ProtocolError{ProtocolError::InvalidParams, quote(uri) + " is not open"};
    OpenFile &file = found->second;
    if (file.edited)
      analyse(uri, file);
    if (!file.document)
      throw ProtocolError{ProtocolError::InternalError, quote(uri) + " could not be parsed"};
    return *file.document;
  }

  void analyse(const std::string &uri, OpenFile &file) {
    try {
      file.document = std::make_unique<Document>(uri, *std::exchange(file.edited, std::nullopt));
      file.diagnostics = frontEndDiagnostics(*file.document);
      const std::optional<Module> &module = file.document->parsed.module;
      if (module && !(module->checks.empty() && module->axioms.empty()))
        file.prover = std::make_unique<ProverProcess>(*file.document, options);
    } catch (...) {
      complain("window/showMessage", uri + ": " + currentError().message);
    }
    publish(uri, file);
  }

  void advance(const std::string &uri, OpenFile &file, bool proverHasNews) {
    if (file.edited)
      return analyse(uri, file);
    if (proverHasNews) {
      const size_t known = file.diagnostics.size();
      file.prover->collect(file.diagnostics);
      if (file.diagnostics.size() > known && !file.due)
        file.due = Clock::now() + batchTime;
    }
    if (file.due && (file.prover->descriptor() < 0 || Clock::now() >= *file.due))
      publish(uri, file);
  }

  void publish(const std::string &uri, OpenFile &file) {
    file.due.reset();
    notify("textDocument/publishDiagnostics",
           json::Object{{"uri", uri},
                        {"version", file.version},
                        {"diagnostics", json::Array(file.diagnostics)}});
  }

  const ProveOptions &options;
  MessageReader reader;
  std::map<std::string, OpenFile> files;
  bool isRunning = true;
  bool isInitialized = false;
  bool isShutDown = false;
  bool takesHierarchy = false;
};

} // namespace

bool serve(const ProveOptions &options) { return Server(options).run(); }

} // namespace excc::lsp
