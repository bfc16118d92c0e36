#include "process.hpp"

#include <doctest/doctest.h>

#include "timing.hpp"

namespace rayster::bench {

Cost run_process(const test::Folder& folder, const std::string& command) {
  test::Outcome outcome;
  const double seconds =
      seconds_for([&] { outcome = test::shell(folder, "env time -f %M -o peak env " + command); });
  REQUIRE_MESSAGE(outcome.status == 0, command, ": ", outcome.out, outcome.err);
  return {seconds, std::stod(read_file(folder / "peak")) / 1024, outcome.out};
}

}  // namespace rayster::bench
