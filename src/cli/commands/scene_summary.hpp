// What `rayster info SCENE` says. docs/formats.md lists the keys.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "rayster/scene/scene_data.hpp"

namespace rayster::cli {

nlohmann::ordered_json summarize(const SceneData& scene, const std::vector<std::string>& variants);

/// The same facts as a table for people.
void print_summary(const nlohmann::ordered_json& summary);

}  // namespace rayster::cli
