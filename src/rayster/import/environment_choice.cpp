#include "rayster/import/environment_choice.hpp"

#include "rayster/import/text.hpp"
#include "rayster/scene/environment.hpp"

namespace rayster {

namespace {

std::optional<glm::vec3> parse_color(std::string_view text) {
  glm::vec3 color(0);
  for (int i = 0; i < 3; ++i) {
    const std::size_t end = i < 2 ? text.find(',') : text.size();
    if (end == std::string_view::npos) return std::nullopt;
    const std::optional<double> channel = parse_number(text.substr(0, end));
    if (!channel || *channel < 0 || *channel > 1e15) return std::nullopt;
    color[i] = static_cast<float>(*channel);
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return color;
}

}  // namespace

Environment choose_environment(const std::string& choice, ImportContext& /*context*/) {
  if (choice == "none") return {};
  if (choice == "studio") return studio_environment();
  if (const std::optional<glm::vec3> color = parse_color(choice)) return {.color = *color};
  throw InputError("--env: expected none, studio or R,G,B, not \"{}\"", choice);
}

}  // namespace rayster
