#pragma once

#include "llvm/ADT/DenseMap.h"

#include <array>
#include <memory>

namespace excc {

/// A number for each term or step of a proof. Objects made together lie together, so a map
/// from pages of memory to arrays is several times as fast as one from each address.
template <class Node> class AddressTable {
public:
  /// Zero until it is assigned. The reference stays valid.
  uint32_t &operator[](const Node *node) {
    const uintptr_t slot = reinterpret_cast<uintptr_t>(node) / slotBytes;
    const uintptr_t number = slot / slotsPerPage;
    auto &[recentNumber, page] = recent[number % recent.size()];
    if (LLVM_UNLIKELY(recentNumber != number)) {
      page = &find(number);
      recentNumber = number;
    }
    return (*page)[slot % slotsPerPage];
  }

private:
  static constexpr size_t slotBytes = 32;
  static constexpr size_t slotsPerPage = 128;
  static_assert(sizeof(Node) >= slotBytes, "two objects must not start in one slot");
  using Page = std::array<uint32_t, slotsPerPage>;

  LLVM_ATTRIBUTE_NOINLINE Page &find(uintptr_t number) {
    std::unique_ptr<Page> &page = pages[number];
    if (!page)
      page = std::make_unique<Page>();
    return *page;
  }

  llvm::DenseMap<uintptr_t, std::unique_ptr<Page>> pages;
  /// No object lies in page 0.
  std::array<std::pair<uintptr_t, Page *>, 512> recent{};
};

} // namespace excc
