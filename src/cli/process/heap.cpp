#include "cli/process/heap.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>

namespace rayster::cli {

void advise_huge_heap() {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
  // The heap then grows by this much at once, and serves all but the largest blocks.
  constexpr int stretch = 128 << 20;
  mallopt(M_TOP_PAD, stretch);
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_ARENA_MAX, 1);  // the driver allocates on a thread of its own
  char* start = static_cast<char*>(sbrk(0));
  void* volatile growth = std::malloc(1 << 20);
  madvise(start, static_cast<char*>(sbrk(0)) - start, MADV_HUGEPAGE);
  std::free(growth);
#endif
}

}  // namespace rayster::cli
