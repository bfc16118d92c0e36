#pragma once

namespace rayster::cli {

/// Asks for huge pages behind the start of the heap. A software driver allocates its textures
/// there, and faulting them in 4 KiB at a time takes a quarter of a short render. It is only
/// advice.
void advise_huge_heap();

}  // namespace rayster::cli
