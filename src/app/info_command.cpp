#include "info_command.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "console.hpp"
#include "rayster/gl/driver.hpp"
#include "rayster/gl/headless_context.hpp"

namespace rayster::app {

namespace {

struct InfoOptions {
  bool json = false;
};

int run_info(const InfoOptions& options) {
  const gl::HeadlessContext context;
  const gl::DriverInfo driver = gl::driver_info();
  const std::vector<std::string> devices = gl::device_names();
  if (options.json) {
    print_json({{"version", RAYSTER_VERSION},
                {"renderer", driver.renderer},
                {"vendor", driver.vendor},
                {"opengl", driver.version},
                {"software", driver.software},
                {"subpixel_bits", driver.subpixel_bits},
                {"devices", devices}});
    return exit_done;
  }
  fmt::print("rayster        {}\n", RAYSTER_VERSION);
  fmt::print("renderer       {}: {}\n", driver.renderer,
             driver.software ? "software, no GPU" : "a GPU");
  fmt::print("OpenGL         {}\n", driver.version);
  fmt::print("subpixel bits  {}\n", driver.subpixel_bits);
  for (std::size_t i = 0; i < devices.size(); ++i) fmt::print("device {:<7} {}\n", i, devices[i]);
  return exit_done;
}

void add_info_flags(Command& command, InfoOptions& options) {
  command.add_switch("--json", "Print it as JSON", options.json);
  command.set_footer(R"(Examples:
  rayster info)");
}

}  // namespace

void add_info_command(CommandLine& command_line) {
  command_line.add("info", "Describe the OpenGL driver", add_info_flags, run_info);
}

}  // namespace rayster::app
