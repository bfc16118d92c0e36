#include "cli/flags/appearance_flags.hpp"

namespace rayster::cli {

void add_appearance_flags(Command& command, SceneOptions& options, bool with_view) {
  RenderSettings& settings = options.settings;
  if (with_view) {
    command.add_choice("--view", "How the picture is made", settings.view,
                       {view_names.begin(), view_names.end()});
  }
  command.add_number("--spp", "N", "Samples for each pixel (default: 8, path-traced 64)",
                     settings.samples, 1, most_samples);
  command.add_number(
      "--bounces", "N",
      "The most reflections and refractions on one path (default: 8, path-traced 32)",
      settings.bounces, 0, most_bounces);
  command.add_switch("--denoise", "Filter the noise out of a path-traced picture",
                     settings.denoise);
  command.add_number("--seed", "N", "Picks the noise (default: 0)", settings.seed, 0U, ~0U);
  command.add_switch("--no-shadows", "Trace no shadows", settings.shadows, false);
  command.add_switch("--ground", "Catch the shadows on an unseen plane under the scene",
                     settings.ground);
  command.add_text("--env", "none|studio|R,G,B|FILE", "Replaces the scene's environment",
                   [&](const std::string& text) { options.environment = text; });
  command.add_text(
      "--exposure", "STOPS|auto",
      "Each stop doubles the brightness (default: 0; auto for the PNG of a model with lights)",
      [&](const std::string& text) {
        options.exposure = text == "auto" ? ExposureFlag::automatic : ExposureFlag::stops;
        if (text == "auto") return;
        settings.display.exposure = static_cast<float>(
            Command::number_in("--exposure", text, -most_stops, most_stops, false));
      });
  command.add_choice("--tonemap", "How bright light fits into a PNG",
                     options.settings.display.tonemap,
                     {tonemap_names.begin(), tonemap_names.end()});
}

}  // namespace rayster::cli
