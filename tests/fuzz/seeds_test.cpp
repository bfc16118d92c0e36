#include <doctest/doctest.h>

#include "fuzz/targets.hpp"

namespace rayster::test {

TEST_SUITE_BEGIN("no GL");

// A seed that is refused leads the fuzzer no further than the first check.
TEST_CASE("every fuzz target reads its seeds") {
  for (const FuzzTarget& target : fuzz_targets()) {
    CAPTURE(target.name);
    const std::vector<std::string> seeds = target.seeds();
    CHECK(!seeds.empty());
    for (const std::string& seed : seeds) CHECK_NOTHROW(target.run(seed));
  }
}

TEST_SUITE_END();

}  // namespace rayster::test
