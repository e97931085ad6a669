#include "support/Arena.h"

#include <sys/mman.h>
#include <unistd.h>

namespace excc {

void *SlabAllocator::Allocate(size_t bytes, size_t alignment) {
  void *slab = MallocAllocator::Allocate(bytes, alignment);
#ifdef MADV_POPULATE_WRITE
  // A small slab is most often memory that an earlier arena has used.
  constexpr size_t large = 32 << 10;
  if (bytes >= large) {
    const size_t intoPage = reinterpret_cast<uintptr_t>(slab) % sysconf(_SC_PAGESIZE);
    // If this fails, the pages come one by one as usual.
    madvise(static_cast<char *>(slab) - intoPage, bytes + intoPage, MADV_POPULATE_WRITE);
  }
#endif
  return slab;
}

} // namespace excc
