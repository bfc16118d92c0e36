#include "rayster/io/scene/environment_choice.hpp"

#include <algorithm>
#include <cmath>

#include <glm/gtc/color_space.hpp>

#include "rayster/base/limits.hpp"
#include "rayster/image/decode.hpp"
#include "rayster/io/text/text.hpp"
#include "rayster/io/texture_file.hpp"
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

Image<glm::vec3> in_linear_light(const Image<Rgba8>& picture) {
  Image<glm::vec3> map(picture.size);
  std::ranges::transform(picture.pixels, map.pixels.begin(), [](Rgba8 pixel) {
    return glm::convertSRGBToLinear(glm::vec3(pixel) / 255.0F);
  });
  return map;
}

// One such value would spread through the blurred maps to the whole picture. Returns how many were
// not finite. Infinity is what a sun becomes in a half float, so it turns into the largest of
// those.
std::size_t clean_radiance(Image<glm::vec3>& map) {
  constexpr float largest_half = 65'504;
  std::size_t broken = 0;
  for (glm::vec3& pixel : map.pixels) {
    for (int i = 0; i < 3; ++i) {
      if (!std::isfinite(pixel[i])) {
        pixel[i] = pixel[i] > 0 ? largest_half : 0;
        ++broken;
      }
      pixel[i] = std::clamp(pixel[i], 0.0F, static_cast<float>(limits::coordinate));
    }
  }
  return broken;
}

}  // namespace

Environment load_environment(const Path& path, ImportContext& context) {
  std::error_code error;
  if (context.images != ImageNeeds::all && std::filesystem::is_regular_file(path, error)) {
    context.files.push_back(path);
    return {};
  }
  const std::string bytes = context.read(path), name = path.string();
  const bool linear =
      is_linear_image(bytes) || ending_of(path) == ".hdr" || ending_of(path) == ".exr";
  Environment environment{.color = glm::vec3(1),
                          .map = linear ? decode_linear_image(bytes, name)
                                        : in_linear_light(decode_texture(bytes, name))};
  if (const std::size_t broken = clean_radiance(environment.map)) {
    context.warn(fmt::format("{}: {} values are NaN or infinite, and were replaced", name, broken));
  }
  return environment;
}

Environment choose_environment(const std::string& choice, ImportContext& context) {
  if (choice == "none") return {};
  if (choice == "studio") return studio_environment();
  if (const std::optional<glm::vec3> color = parse_color(choice)) return {.color = *color};
  std::error_code error;
  const bool file = Path(choice).has_extension() && choice.find(',') == std::string::npos;
  if (file || std::filesystem::exists(choice, error)) return load_environment(choice, context);
  throw input_error("`env`: expected none, studio, R,G,B or a file, not \"{}\"", choice);
}

}  // namespace rayster
