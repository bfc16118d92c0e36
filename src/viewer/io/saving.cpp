#include "viewer/io/saving.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>

namespace rayster::viewer {

namespace {

// Returns 0 or the error's number. Each of the two ways is missing from some file systems.
int rename_unless_taken(const Path& from, const Path& to) {
  if (renameat2(AT_FDCWD, from.c_str(), AT_FDCWD, to.c_str(), RENAME_NOREPLACE) == 0) return 0;
  if (errno == EEXIST || link(from.c_str(), to.c_str()) != 0) return errno;
  unlink(from.c_str());
  return 0;
}

std::string shell_word(const std::string& text) {
  constexpr const char* plain =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+.,/";
  if (text.find_first_not_of(plain) == std::string::npos) return text;
  std::string word = "'";
  for (const char letter : text) word += letter == '\'' ? R"('\'')" : std::string(1, letter);
  return word + "'";
}

}  // namespace

Path write_new_file(const std::string& prefix, const std::string& ending, std::string_view bytes) {
  for (int number = 1;; ++number) {
    Path path = fmt::format("{}-{}{}", prefix, number, ending);
    std::error_code ignored;
    if (std::filesystem::exists(std::filesystem::symlink_status(path, ignored))) continue;
    require_writable(path);
    const Path draft = path.parent_path() / fmt::format(".rayster-{}.new", gettid());
    write_file(draft, bytes);
    const int error = rename_unless_taken(draft, path);
    if (error == 0) return path;
    unlink(draft.c_str());
    if (error != EEXIST) {
      throw system_error("{}: cannot write: {}", path.string(), std::strerror(error));
    }
  }
}

std::string render_command(const State& state, const cli::SceneOptions& options,
                           const Path& camera_file) {
  std::string command = fmt::format("rayster render {} --camera {}",
                                    shell_word(state.loaded_scene->path), shell_word(camera_file));
  const auto add = [&](const char* flag, const auto& value) {
    command += fmt::format(" {} {}", flag, value);
  };
  const auto add_choice = [&](const char* flag, auto value, auto usual, const auto& names) {
    if (value != usual) add(flag, names.at(static_cast<std::size_t>(value)));
  };
  const RenderSettings& settings = state.settings;
  const RenderSettings usual;
  const std::vector<View> views = views_of(state.mode);
  if (!views.empty()) add_choice("--view", views.back(), usual.view, view_names);
  add_choice("--depth-mode", settings.depth_mode, usual.depth_mode, depth_mode_names);
  add_choice("--unproject", settings.unprojection, usual.unprojection, unprojection_names);
  add_choice("--tonemap", state.display.tonemap, Display().tonemap, tonemap_names);
  add_choice("--up", settings.up, usual.up, std::array{"x", "y", "z"});
  if (state.display.exposure != 0 ||
      (!state.loaded_scene->scene.lights.empty() && ending_of(state.loaded_scene->path) != ".json"))
    add("--exposure", state.display.exposure);
  if (settings.samples) add("--spp", *settings.samples);
  if (settings.bounces) add("--bounces", *settings.bounces);
  if (settings.seed != usual.seed) add("--seed", settings.seed);
  if (options.time) add("--time", *options.time);
  if (options.variant) add("--variant", shell_word(*options.variant));
  if (options.environment) add("--env", shell_word(*options.environment));
  if (options.device) add("--device", *options.device);
  if (settings.cull) command += " --cull";
  if (settings.ground) command += " --ground";
  if (!settings.shadows) command += " --no-shadows";
  if (settings.denoise && state.mode == Mode::pathtrace) command += " --denoise";
  return command;
}

}  // namespace rayster::viewer
