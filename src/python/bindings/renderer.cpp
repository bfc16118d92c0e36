#include <rayster/flow.hpp>

#include "python/bindings/bindings.hpp"
#include "rayster/api/renderer_impl.hpp"
#include "rayster/api/scene_impl.hpp"
#include "rayster/io/scene/environment_choice.hpp"

namespace rayster::python {
namespace {

// In the order of Output, and then what is made of depth.
constexpr std::array output_names{"color",    "radiance", "depth",         "distance",
                                  "position", "normal",   "camera_normal", "albedo",
                                  "id",       "triangle", "barycentric",   "disparity"};

template <typename Enum, std::size_t count>
Enum named(const char* what, const std::string& name, const std::array<const char*, count>& names) {
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) {
    throw input_error("{}: expected one of {}, not \"{}\"", what, fmt::join(names, ", "), name);
  }
  return static_cast<Enum>(found - names.begin());
}

template <typename Enum, std::size_t count>
void read_choice(const py::dict& given, const char* key, Enum& value,
                 const std::array<const char*, count>& names) {
  std::optional<std::string> name;
  read_keyword(given, key, name);
  if (name) value = named<Enum>(key, *name, names);
}

Array take_output(Output output, Frame& frame, bool with_alpha) {
  const auto take = [](auto& image) { return to_array(std::move(image)); };
  switch (output) {
    case Output::color:
      return with_alpha ? take(frame.color) : to_array(without_alpha(frame.color));
    case Output::radiance:
      return with_alpha ? take(frame.radiance) : to_array(without_alpha(frame.radiance));
    case Output::depth:
      return take(frame.depth);
    case Output::distance:
      return take(frame.distance);
    case Output::position:
      return take(frame.position);
    case Output::normal:
      return take(frame.normal);
    case Output::camera_normal:
      return take(frame.camera_normal);
    case Output::albedo:
      return take(frame.albedo);
    case Output::id:
      return take(frame.id);
    case Output::triangle:
      return take(frame.triangle);
    case Output::barycentric:
      return take(frame.barycentric);
  }
  throw std::logic_error("no such output");
}

// Lights a scene by another environment for as long as it lives.
class EnvironmentLoan {
 public:
  EnvironmentLoan(Scene& scene, Environment environment) : scene_(scene) {
    const SceneData& data = scene.impl().data();
    if (data.environment_is_given) own_ = data.environment;
    scene.set_environment(std::move(environment));
  }
  EnvironmentLoan(const EnvironmentLoan&) = delete;
  EnvironmentLoan& operator=(const EnvironmentLoan&) = delete;
  ~EnvironmentLoan() {
    own_ ? scene_.set_environment(std::move(*own_)) : scene_.reset_environment();
  }

 private:
  Scene& scene_;
  std::optional<Environment> own_;
};

std::map<std::string, Array> render(Renderer& renderer, Call& call, Scene& scene,
                                    const SceneCamera& camera,
                                    const std::vector<std::string>& names, const py::dict& given) {
  const RenderSettings settings = settings_from(given);
  std::optional<std::string> environment;
  read_keyword(given, "env", environment);
  std::optional<double> baseline;
  read_keyword(given, "baseline", baseline);
  const bool wants_disparity = std::ranges::count(names, "disparity") > 0;
  if (wants_disparity && !baseline) throw input_error("disparity needs a `baseline`");
  std::set<Output> outputs;
  for (const std::string& name : names) {
    if (name == "flow" || name == "occluded") {
      throw input_error("outputs: \"{}\" needs two frames, and comes from Scene.flow", name);
    }
    outputs.insert(name == "disparity" ? Output::depth
                                       : named<Output>("outputs", name, output_names));
  }

  return without_gil([&] {
    ImportContext context{.warn = call.warn()};
    std::optional<EnvironmentLoan> loan;
    if (environment) loan.emplace(scene, choose_environment(*environment, context));
    scene.impl().decode_images(outputs, call.warn());
    renderer.impl().set_warn(call.warn());
    Frame frame = renderer.render(scene, camera, outputs, settings, call.progress());
    std::map<std::string, Array> arrays;
    if (wants_disparity) {
      arrays["disparity"] = to_array(disparity(settle_view(scene, camera, settings).camera,
                                               frame.depth, baseline.value_or(0), call.warn()));
    }
    for (const Output output : outputs) {
      arrays[output_names[static_cast<std::size_t>(output)]] =
          take_output(output, frame, settings.transparent);
    }
    return arrays;
  });
}

}  // namespace

RenderSettings settings_from(const py::dict& given) {
  RenderSettings settings;
  std::optional<std::array<int, 2>> size;
  read_keyword(given, "size", size);
  if (size) settings.size = {(*size)[0], (*size)[1]};
  if (size && settings.size == glm::ivec2(0)) throw input_error("size: it has no pixels");
  read_choice(given, "view", settings.view, view_names);
  read_choice(given, "depth_mode", settings.depth_mode, depth_mode_names);
  read_choice(given, "unproject", settings.unprojection, unprojection_names);
  read_choice(given, "tonemap", settings.display.tonemap, tonemap_names);
  read_keyword(given, "cull", settings.cull);
  read_keyword(given, "ignore_distortion", settings.ignore_distortion);
  read_keyword(given, "spp", settings.samples);
  read_keyword(given, "bounces", settings.bounces);
  read_keyword(given, "seed", settings.seed);
  read_keyword(given, "shadows", settings.shadows);
  read_keyword(given, "transparent", settings.transparent);
  read_keyword(given, "denoise", settings.denoise);
  read_keyword(given, "ground", settings.ground);
  read_choice(given, "up", settings.up, std::array{"x", "y", "z"});
  read_keyword(given, "exposure", settings.display.exposure);
  read_keyword(given, "auto_exposure", settings.display.auto_exposure);
  read_keyword(given, "time_limit", settings.time_limit);
  return settings;
}

void bind_renderer(py::module_& module) {
  py::class_<Renderer>(module, "Renderer")
      .def(py::init([](Call& call, std::optional<int> device) {
        return without_gil([&] { return Renderer({.device = device, .warn = call.warn()}); });
      }))
      .def("render", &render);
}

}  // namespace rayster::python
