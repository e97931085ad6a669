// Reads any bytes as a certificate. Each input is tried as it is and with a right checksum, so that
// what follows acceptance is reached too.
#include "kernel/CertificateFormat.h"
#include "kernel/CertificateReport.h"
#include "support/Error.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/CRC.h"

#include <cstdlib>

namespace {

void replayAndRewrite(llvm::StringRef bytes) {
  bool accepted = false;
  try {
    const excc::Certificate certificate(bytes);
    accepted = true;
    std::string rewritten;
    llvm::raw_string_ostream out(rewritten);
    writeCertificate(out, certificate.context, certificate.module, certificate.claims);
    const excc::Certificate again(rewritten);
    describe(certificate);
    describeAsJson(again);
  } catch (const excc::Rejection &) {
    // What the writer makes of an accepted certificate must be accepted.
    if (accepted)
      std::abort();
  } catch (const excc::LimitExceeded &) {
    return;
  }
}

} // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  const llvm::StringRef bytes(reinterpret_cast<const char *>(data), size);
  replayAndRewrite(bytes);
  const llvm::StringRef body = bytes.take_front(bytes.drop_back(size > 0 ? 1 : 0).rfind('\n') + 1);
  replayAndRewrite(body.str() +
                   excc::certificate::trailer(llvm::crc32(llvm::arrayRefFromStringRef(body))));
  return 0;
}
