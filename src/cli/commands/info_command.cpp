#include "cli/commands/info_command.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "cli/commands/camera_summary.hpp"
#include "cli/commands/driver_summary.hpp"
#include "cli/commands/scene_summary.hpp"
#include "cli/process/console.hpp"
#include "rayster/io/import.hpp"

namespace rayster::cli {

namespace {

struct InfoOptions {
  Path scene;
  bool json = false;
};

int describe_driver(const InfoOptions& options) {
  (options.json ? print_json : print_driver_summary)(summarize_driver(std::nullopt));
  return exit_done;
}

int run_info(const InfoOptions& options) {
  if (options.scene.empty()) return describe_driver(options);
  ImportContext context{.warn = print_warning};
  const bool cameras = is_camera_file(options.scene);
  const nlohmann::ordered_json summary =
      cameras ? summarize(describe_camera_file(options.scene, context))
              : summarize(load_scene(options.scene, context), context.variants);
  if (options.json) {
    print_json(summary);
  } else {
    (cameras ? print_camera_summary : print_summary)(summary);
  }
  return exit_done;
}

void add_info_flags(Command& command, InfoOptions& options) {
  command.add_argument("SCENE", false, "A JSON scene, a model file, or cameras", options.scene);
  command.add_switch("--json", "Print it as JSON", options.json);
  command.set_footer(R"(Examples:
  rayster info                   the OpenGL driver and the GPUs
  rayster info model.glb         what is in it, and which id is which object
  rayster info sparse/0          the format of cameras, its conventions and its frames
  rayster info scene.json --json)");
}

}  // namespace

void add_info_command(CommandLine& command_line) {
  command_line.add("info", "Describe a scene, a camera file, or the OpenGL driver", add_info_flags,
                   run_info);
}

}  // namespace rayster::cli
