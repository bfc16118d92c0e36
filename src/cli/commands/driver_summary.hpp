// The build, the OpenGL driver and the devices, as `info` and `selftest` report them.
#pragma once

#include <optional>

#include <nlohmann/json.hpp>

namespace rayster::cli {

nlohmann::ordered_json summarize_driver(std::optional<int> device);
void print_driver_summary(const nlohmann::ordered_json& summary);

}  // namespace rayster::cli
