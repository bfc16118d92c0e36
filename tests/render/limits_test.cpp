// What strains the driver gives the right picture or a clear error.
#include <doctest/doctest.h>

#include "rayster/base/error.hpp"
#include "rayster/gl/driver.hpp"
#include "rayster/gl/program.hpp"
#include "support/scenes.hpp"
#include "support/shell.hpp"

namespace rayster::test {

namespace {

// Seen along -z by an orthographic camera that is one unit high.
SceneData scene_of_triangles(const std::vector<glm::vec3>& corners) {
  SceneData scene =
      scene_from_json(R"({"objects": [{"shape": "plane"}], "camera": {"eye": [0, 0, 1],
      "target": [0, 0, 0], "projection": {"type": "orthographic", "height": 1, "near": 0.5, "far": 9}}})");
  Mesh& mesh = scene.meshes[0] = {.positions = corners};
  for (std::uint32_t i = 0; i < corners.size(); i += 3)
    mesh.triangles.emplace_back(i, i + 1, i + 2);
  mesh.materials.resize(mesh.triangles.size());
  return scene;
}

// Every ray enters the boxes of all the slivers and hits none, then hits a wall at depth 3.
SceneData stacked_slivers(int count) {
  std::vector<glm::vec3> corners{{-9, -9, -2}, {9, -9, -2}, {0, 9, -2}};
  for (int i = 0; i < count; ++i) {
    const float z = -static_cast<float>(i) / static_cast<float>(count);
    corners.insert(corners.end(), {{-1, 9, z}, {9, -1, z}, {9, -0.9, z}});
  }
  return scene_of_triangles(corners);
}

// Asked of the driver itself, so that the test knows which outcome is the right one.
bool driver_ends_long_loops() {
  const std::string text = R"(#version 450
      layout(local_size_x = 1) in;
      layout(std430, binding = 0) buffer Count { uint left; uint sum; };
      void main() { uint n = left, s = 1u; for (; n > 0u; --n) s = s * s + n; left = n; sum = s; })";
  const gl::Buffer count(std::vector<glm::uint>{100'000, 0});
  count.bind_storage(0);
  gl::Program({"loop.comp"}, {}, {{"loop.comp", text}}).dispatch({1, 1});
  return count.get<glm::uint>() != 0;
}

// Empty if it renders.
std::string system_error_of(UploadedScene& uploaded, const RenderSettings& settings) {
  try {
    uploaded.radiance(settings);
  } catch (const SystemError& error) {
    return error.what();
  }
  return "";
}

}  // namespace

TEST_CASE("stacked triangles give the right depth, or the driver's loop budget is named") {
  UploadedScene few(stacked_slivers(20'000));
  for (const float depth : few.data({.size = {4, 4}}).depth.pixels) CHECK(depth == 3);

  UploadedScene many(stacked_slivers(100'000));
  const auto depth_of_many = [&] { return many.data({.size = {4, 4}}).depth.pixels; };
  if (driver_ends_long_loops()) {
    CHECK_THROWS_WITH_AS(depth_of_many(), doctest::Contains("cut short"), SystemError);
    for (const View view : {View::raytrace, View::pathtrace}) {
      const std::string error = system_error_of(many, {.view = view, .size = {4, 4}, .samples = 1});
      CHECK(error.find("`view=raster`") != std::string::npos);
    }
    CHECK(few.data({.size = {4, 4}}).depth.pixels == std::vector<float>(16, 3));
  } else {
    CHECK(depth_of_many() == std::vector<float>(16, 3));
  }
  // The way out that the message names.
  CHECK(many.data({.view = View::raster, .size = {4, 4}}).depth.at(1, 1) == doctest::Approx(3));
}

TEST_CASE("a BVH that is as deep as the builder allows is walked to its bottom") {
  // Each is so much smaller than the last that the heuristic splits them off one at a time.
  std::vector<glm::vec3> corners;
  for (int i = 0; i < 4000; ++i) {
    const float size = std::exp2(40 - static_cast<float>(i) / 80);
    const float z = i == 3999 ? 0 : -1;
    corners.insert(corners.end(), {{-size / 64, -size / 64, z}, {size, 0, z}, {0, size, z}});
  }
  UploadedScene uploaded(scene_of_triangles(corners));
  CHECK(uploaded.gpu_scene().meshes().blas_depth() > 14);  // more than the smallest stack holds
  const RenderedFrame data = uploaded.data({.size = {1, 1}});
  CHECK(data.triangles.at(0, 0).triangle == 3999);
  CHECK(data.depth.at(0, 0) == 1);
}

TEST_CASE("a scene that outgrows a buffer texture is paged, until there are too many pages") {
  const SceneData scene = scene_from_file(bunny_file);
  const RenderSettings settings{.size = {64, 48}};
  const RenderedFrame whole = UploadedScene(scene).data(settings);

  // The bunny takes between 2^18 and 2^19 texels, so three or four pages of 2^17.
  static const auto real_integer = glGetIntegerv;
  static GLint most_texels = 1 << 17;
  glGetIntegerv = [](GLenum name, GLint* value) {
    name == GL_MAX_TEXTURE_BUFFER_SIZE ? void(*value = most_texels) : real_integer(name, value);
  };
  UploadedScene paged(scene);
  most_texels /= 2;
  CHECK_THROWS_WITH(UploadedScene{scene}, doctest::Contains("buffer textures hold about"));
  glGetIntegerv = real_integer;

  CHECK(paged.data(settings).depth.pixels == whole.depth.pixels);
  CHECK(unless_matching(render_both_views(paged.gpu_scene(), paged.camera(settings.size), settings),
                        100) == "");
}

// Mesa gives whatever name it is told to, and the name is all that tells a GPU from software.
TEST_CASE("the bands and queues that a GPU gets give the same picture") {
  const Folder folder;
  for (const std::string flags :
       {"--view raytrace --spp 2", "--view pathtrace --spp 2 --denoise"}) {
    const std::string render = "rayster render $SCENES/showcase.json --size 320x240 " + flags;
    REQUIRE(shell(folder, render + " -o own.npy").status == 0);
    REQUIRE(shell(folder, "force_gl_renderer=GPU " + render + " -o renamed.npy").status == 0);
    CHECK((read_file(folder / "own.npy") == read_file(folder / "renamed.npy")));
  }
  CHECK(shell(folder, "force_gl_renderer=GPU rayster info").out.find("GPU: a GPU") !=
        std::string::npos);
}

TEST_CASE("a debug context refuses a shader that needs more than OpenGL promises" *
          doctest::skip(!gl::debug_wanted())) {
  const UploadedScene context(stacked_slivers(1));
  const auto link = [](int images, int samplers) {
    std::string text = "#version 450\nlayout(local_size_x = 1) in;\n", reads, writes;
    for (int i = 0; i < samplers; ++i) {
      text += fmt::format("uniform sampler2D s{};\n", i);
      reads += fmt::format("sum += texelFetch(s{}, ivec2(0), 0);\n", i);
    }
    for (int i = 0; i < images; ++i) {
      text += fmt::format("layout(r32f) writeonly uniform image2D i{};\n", i);
      writes += fmt::format("imageStore(i{}, ivec2(0), sum);\n", i);
    }
    text += "void main() {\nvec4 sum = vec4(0);\n" + reads + writes + "}\n";
    return gl::Program({"greedy.comp"}, {}, {{"greedy.comp", text}});
  };
  CHECK_NOTHROW(link(8, 16));
  CHECK_THROWS_WITH(link(9, 16), doctest::Contains("uses 9 images"));
  CHECK_THROWS_WITH(link(8, 17), doctest::Contains("and 17 samplers"));
}

TEST_CASE("the driver's failures become errors that say what happened") {
  UploadedScene uploaded(
      scene_from_json(R"({"objects": [{"shape": "box"}], "environment": {"color": [1, 1, 1]}})"));
  const RenderSettings settings{.size = {8, 8}, .samples = 1};
  const auto real_error = glGetError;
  const auto real_status = glGetGraphicsResetStatus;
  std::string expected;
  SUBCASE("a wrong call") {
    glEnable(GL_TRIANGLES);
    expected = "OpenGL error 0x0500";
  }
  SUBCASE("no memory") {
    glGetError = []() -> GLenum { return GL_OUT_OF_MEMORY; };
    expected = "out of graphics memory";
  }
  SUBCASE("a lost context") {
    glGetGraphicsResetStatus = []() -> GLenum { return GL_GUILTY_CONTEXT_RESET; };
    expected = "reset itself";
  }
  CHECK(system_error_of(uploaded, settings).find(expected) != std::string::npos);
  glGetError = real_error;
  glGetGraphicsResetStatus = real_status;
  CHECK(system_error_of(uploaded, settings) == "");
  CHECK_THROWS_AS(gl::BufferTexture(GL_RGBA32UI, std::size_t{1} << 33), SystemError);
}

}  // namespace rayster::test
