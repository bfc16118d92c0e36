#include "fuzz/targets.hpp"

#include "fuzz/camera_seeds.hpp"
#include "fuzz/depth_targets.hpp"
#include "fuzz/gltf_targets.hpp"
#include "fuzz/mesh_targets.hpp"
#include "fuzz/promises.hpp"
#include "fuzz/seeds.hpp"
#include "io/mesh/mesh_samples.hpp"
#include "rayster/image/decode.hpp"
#include "rayster/io/cameras/camera_file.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster::test {

namespace {

void fuzz_text(const Path& path) {
  const std::string text = decode_text(read_file(path), "text");
  promise(text.find('\r') == std::string::npos, "line ends are LF");
  promise(decode_text("# " + text, "text") == "# " + text, "the result is UTF-8");
  promise(lower_case(text).size() == text.size(), "letters keep their length");
  promise(std::isfinite(parse_number(text).value_or(0)), "numbers are finite");
}

void fuzz_model(const Path& path) {
  ImportContext context;
  check_promises(load_model(path, context));
}

void fuzz_animated_model(const Path& path) {
  fuzz_model(path);
  ImportContext context{.time = 0.25};
  check_promises(load_model(path, context));
}

void fuzz_library(const Path& path) {
  fuzz_model(path.parent_path() / "painted.obj");
}

void fuzz_scene(const Path& path) {
  ImportContext context;
  check_promises(load_scene(path, context));
}

void fuzz_cameras(const Path& path) {
  const auto cameras = load_cameras(path, {.size = glm::ivec2(8, 6)});
  promise(!cameras.empty(), "there is a camera");
  for (const SceneCamera& camera : cameras) check_promises(camera);
}

void fuzz_trajectory(const Path& path) {
  ImportContext context;
  for (const SceneCamera& camera : cameras_along(path, {.lens = Perspective{1, 1}}, context)) {
    check_promises(camera);
  }
}

template <typename Pixel>
void check_pixel_count(const Image<Pixel>& image) {
  promise(!image.empty() && std::ssize(image.pixels) == std::int64_t{image.size.x} * image.size.y,
          "an image has its pixels");
}

void fuzz_depth(const Path& path) {
  check_pixel_count(decode_depth_image(read_file(path), "depth").values);
}

void fuzz_radiance(const Path& path) {
  check_pixel_count(decode_linear_image(read_file(path), "radiance"));
}

// Holds the files that the seeds refer to.
struct FuzzFolder : Folder {
  FuzzFolder() {
    write("color.png", png_row({{255, 0, 0, 255}, {0, 90, 255, 0}, {0, 0, 255, 128}}));
    write("grey.png", png_row({{9, 9, 9, 255}, {200, 200, 200, 255}}));
    write("painted.obj", "mtllib input.mtl\nusemtl m\n" + obj_rectangle());
    write("colors.mtl", mtl_seeds().front());
    write("sky.hdr", hdr_seeds().front());
    std::filesystem::copy(project_file("scenes/models"), path() / "models");
  }
};

}  // namespace

void FuzzTarget::run(std::string_view input) const {
  static const FuzzFolder folder;
  for (const std::string& file : files) {
    const std::string_view part =
        &file == &files.back() ? input : input.substr(0, input.find(next_file));
    std::filesystem::remove(folder / file);  // overwriting makes some file systems flush
    folder.write(file, part);
    input.remove_prefix(std::min(input.size(), part.size() + next_file.size()));
  }
  read(folder / files.front());
}

const std::vector<FuzzTarget>& fuzz_targets() {
  static const std::vector<FuzzTarget> targets{
      {"text", {"input.txt"}, fuzz_text, text_seeds},
      {"obj", {"input.obj"}, fuzz_model, obj_seeds},
      {"mtl", {"input.mtl"}, fuzz_library, mtl_seeds},
      {"ply", {"input.ply"}, fuzz_model, ply_seeds},
      {"stl", {"input.stl"}, fuzz_model, stl_seeds},
      {"off", {"input.off"}, fuzz_model, off_seeds},
      {"3mf", {"input.3mf"}, fuzz_model, three_mf_seeds},
      {"3mf-model", {"input.model"}, fuzz_3mf_model, three_mf_model_seeds},
      {"gzip", {"input.obj.gz"}, fuzz_model, gzip_seeds},
      {"tiff-texture", {"input.tif"}, fuzz_texture, tiff_texture_seeds},
      {"webp-texture", {"input.webp"}, fuzz_texture, webp_texture_seeds},
      {"exr-texture", {"input.exr"}, fuzz_texture, exr_texture_seeds},
      {"gltf", {"input.gltf", "input.bin"}, fuzz_animated_model, gltf_seeds},
      {"glb", {"input.glb"}, fuzz_animated_model, glb_seeds},
      {"gltf-extensions", {"input.gltf"}, fuzz_gltf_extensions, gltf_extension_seeds},
      {"meshopt", {"input.bin"}, fuzz_meshopt, meshopt_seeds},
      {"ktx2", {"input.ktx2"}, fuzz_ktx2, ktx2_seeds},
      {"scene", {"input.json"}, fuzz_scene, scene_seeds},
      {"camera", {"input.json"}, fuzz_cameras, camera_seeds},
      {"colmap-text", {"cameras.txt", "images.txt"}, fuzz_cameras, colmap_text_seeds},
      {"colmap-binary", {"cameras.bin", "images.bin"}, fuzz_cameras, colmap_binary_seeds},
      {"colmap-rig",
       {"rig/cameras.txt", "rig/images.txt", "rig/rigs.txt", "rig/frames.txt"},
       fuzz_cameras,
       colmap_rig_seeds},
      {"camera-foreign", {"input.json"}, fuzz_cameras, foreign_camera_seeds},
      {"camera-yaml", {"input.yaml"}, fuzz_cameras, yaml_camera_seeds},
      {"camera-xml", {"input.xml"}, fuzz_cameras, xml_camera_seeds},
      {"trajectory", {"input.txt"}, fuzz_trajectory, trajectory_seeds},
      {"npy", {"input.npy"}, fuzz_depth, npy_seeds},
      {"npz", {"input.npz"}, fuzz_depth, npz_seeds},
      {"depth-png", {"input.png"}, fuzz_depth, depth_png_seeds},
      {"depth-exr", {"input.exr"}, fuzz_depth, depth_exr_seeds},
      {"depth-tiff", {"input.tiff"}, fuzz_depth, depth_tiff_seeds},
      {"diagnosis", {"input.npy"}, fuzz_diagnosis, diagnosis_seeds},
      {"pfm", {"input.pfm"}, fuzz_depth, pfm_seeds},
      {"hdr", {"input.hdr"}, fuzz_radiance, hdr_seeds},
  };
  return targets;
}

}  // namespace rayster::test
