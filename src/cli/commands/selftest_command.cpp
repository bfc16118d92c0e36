#include "cli/commands/selftest_command.hpp"

#include "cli/commands/driver_summary.hpp"
#include "cli/flags/scene_flags.hpp"
#include "cli/process/console.hpp"
#include "rayster/api/selftest.hpp"

namespace rayster::cli {
namespace {

struct SelftestOptions : SceneOptions {
  bool json = false;
};

int run_selftest_command(const SelftestOptions& options) {
  nlohmann::ordered_json summary = summarize_driver(options.device);
  if (!options.json) print_driver_summary(summary);

  Renderer renderer({.device = options.device});
  const SelfTest test = run_selftest(renderer, [&](const SelfCheck& check) {
    summary["checks"].push_back(
        {{"name", check.name}, {"passed", check.passed}, {"detail", check.detail}});
    if (options.json) return;
    fmt::print("{:<7}{:<36}{}\n", check.passed ? "ok" : "FAILED", check.name,
               with_flags(check.detail));
    flush_results();  // a driver may crash on the next
  });

  const auto failures = std::ranges::count(test.checks, false, &SelfCheck::passed);
  if (options.json) {
    summary["primary_rays_per_second"] = test.primary_rays_per_second;
    summary["incoherent_rays_per_second"] = test.incoherent_rays_per_second;
    summary["passed"] = failures == 0;
    print_json(summary);
  } else if (failures == 0) {
    fmt::print("This driver passed.\n");
  } else {
    fmt::print("This driver failed {} of the checks. Please paste all of this into a bug report.\n",
               failures);
  }
  return failures == 0 ? exit_done : exit_mismatch;
}

void add_selftest_flags(Command& command, SelftestOptions& options) {
  command.add_switch("--json", "Print the report as JSON", options.json);
  add_device_flag(command, options);
  command.set_footer(R"(It takes under a minute. The exit status is 1 if a check fails.
Examples:
  rayster selftest
  rayster selftest --device 1 --json)");
}

}  // namespace

void add_selftest_command(CommandLine& command_line) {
  command_line.add("selftest", "Check this machine's OpenGL driver, and measure its speed",
                   add_selftest_flags, run_selftest_command);
}

}  // namespace rayster::cli
