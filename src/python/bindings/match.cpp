#include <rayster/match.hpp>

#include "python/bindings/bindings.hpp"
#include "rayster/api/renderer_impl.hpp"
#include "rayster/image/depth_channels.hpp"
#include "rayster/image/png.hpp"

namespace rayster::python {
namespace {

// `values` is (H, W, channels), and `kind` is NumPy's letter for the type that they had.
DepthMap depth_map_of(const py::buffer& values, char kind, int bits) {
  using Kind = NumberType::Kind;
  const Kind number = kind == 'f'   ? Kind::floating
                      : kind == 'i' ? Kind::signed_integer
                                    : Kind::unsigned_integer;
  const Borrowed held(values);
  const std::span<const double> numbers = held.items<double>();
  const std::vector<py::ssize_t>& shape = held.info().shape;
  const glm::ivec2 size = checked_size(shape.at(1), shape.at(0), "against");
  const auto channels = static_cast<int>(std::clamp<py::ssize_t>(shape.at(2), 0, 5));
  if (channels < 1 || channels > 4) throw input_error("against: expected 1 to 4 channels");
  ScalarImage image = depth_from_channels(
      size, channels, {number, bits}, "against", [&](int x, int y, int channel) {
        return numbers[(static_cast<std::size_t>(y) * size.x + x) * channels + channel];
      });
  return {std::move(image.values), image.type};
}

py::tuple compare(Renderer& renderer, Call& call, const Scene& scene, const SceneCamera& camera,
                  DepthMap* against, const py::dict& given) {
  MatchSettings settings{.render = settings_from(given)};
  read_keyword(given, "picture", settings.picture);
  read_keyword(given, "tolerance", settings.tolerance);
  read_keyword(given, "outliers", settings.outliers);
  read_keyword(given, "subpixel_bits", settings.subpixel_bits);
  if (against != nullptr) read_keyword(given, "depth_scale", against->scale);

  const MatchReport report = without_gil([&] {
    renderer.impl().set_warn(call.warn());
    return against != nullptr
               ? diagnose(renderer, scene, camera, *against, settings, call.progress())
               : match(renderer, scene, camera, settings, call.progress());
  });
  return py::make_tuple(report.matches(), to_text(report.text), to_text(report.json),
                        to_array(without_alpha(report.picture)));
}

py::bytes png_of(const py::buffer& picture) {
  const Image<glm::u8vec3> colors = Borrowed(picture).image<glm::u8vec3>();
  Image<Rgba8> opaque(colors.size);
  std::ranges::transform(colors.pixels, opaque.pixels.begin(),
                         [](glm::u8vec3 color) { return Rgba8(color, 255); });
  return encode_png(opaque);
}

}  // namespace

void bind_match(py::module_& module) {
  py::class_<DepthMap>(module, "DepthMap")
      .def(py::init(&depth_map_of))
      .def_static("load", [](Call& call, const std::string& path) {
        return without_gil([&] { return load_depth_map(path, call.warn()); });
      });
  module.def("match", &compare);
  module.def("encode_png", &png_of);
}

}  // namespace rayster::python
