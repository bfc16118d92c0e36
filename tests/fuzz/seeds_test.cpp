#include <doctest/doctest.h>

#include "fuzz/targets.hpp"

namespace rayster::test {

// A seed that is refused leads the fuzzer no further than the first check.
TEST_CASE("every fuzz target reads its seeds") {
  for (const FuzzTarget& target : fuzz_targets()) {
    CAPTURE(target.name);
    const std::vector<std::string> seeds = target.seeds();
    CHECK(!seeds.empty());
    for (const std::string& seed : seeds) CHECK_NOTHROW(target.run(seed));
  }
}

}  // namespace rayster::test
