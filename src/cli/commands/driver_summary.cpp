#include "cli/commands/driver_summary.hpp"

#include "cli/process/console.hpp"
#include "rayster/gl/device.hpp"
#include "rayster/gl/driver.hpp"
#include "rayster/gl/egl_devices.hpp"
#include "rayster/gl/subpixel_probe.hpp"

namespace rayster::cli {
namespace {

// Only a context can tell a GPU's model on every driver.
std::vector<std::string> device_names() {
  std::vector<std::string> names;
  for (const gl::EglDevice& device : gl::list_devices()) {
    const auto index = static_cast<int>(names.size());
    std::string& name = names.emplace_back(device.name);
    if (device.software) continue;
    try {
      name += ": " + gl::Device::open(index).run(gl::driver_info).renderer;
    } catch (const SystemError&) {
      name += ": offers no OpenGL 4.5";
    }
  }
  return names;
}

}  // namespace

nlohmann::ordered_json summarize_driver(std::optional<int> device) {
  gl::Device& opened = gl::Device::open(device, print_warning);
  const gl::DriverInfo driver = opened.run(gl::driver_info);
  return {{"version", RAYSTER_VERSION},  {"renderer", driver.renderer},
          {"vendor", driver.vendor},     {"opengl", driver.version},
          {"software", driver.software}, {"subpixel_bits", opened.run(gl::subpixel_bits)},
          {"devices", device_names()},   {"built_in", nlohmann::json::parse(RAYSTER_BUILT_IN)}};
}

void print_driver_summary(const nlohmann::ordered_json& summary) {
  using Texts = std::vector<std::string>;
  const auto text = [&](const char* key) { return summary[key].get<std::string>(); };
  fmt::print("rayster        {}\n", text("version"));
  fmt::print("renderer       {}: {}\n", text("renderer"),
             summary["software"] ? "software, no GPU" : "a GPU");
  fmt::print("OpenGL         {}\n", text("opengl"));
  fmt::print("subpixel bits  {}\n", summary["subpixel_bits"].get<int>());
  const auto devices = summary["devices"].get<Texts>(), parts = summary["built_in"].get<Texts>();
  for (std::size_t i = 0; i < devices.size(); ++i) fmt::print("device {:<7} {}\n", i, devices[i]);
  fmt::print("built in       {}\n",
             parts.empty() ? "nothing optional" : fmt::format("{}", fmt::join(parts, ", ")));
}

}  // namespace rayster::cli
