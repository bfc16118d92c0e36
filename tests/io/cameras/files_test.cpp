// Camera files: COLMAP's, NeRF's and our own. It needs no OpenGL.
#include <doctest/doctest.h>
#include <fmt/format.h>
#include <glm/ext/matrix_transform.hpp>

#include "rayster/image/png.hpp"
#include "rayster/io/cameras/camera_file.hpp"
#include "rayster/io/cameras/camera_writer.hpp"
#include "rayster/scene/framing.hpp"
#include "support/files.hpp"
#include "support/random_cameras.hpp"

namespace rayster::test {

namespace {

std::vector<SceneCamera> cameras_in(const Path& path) {
  ImportContext context{.warn = [](const std::string& message) { FAIL_CHECK(message); }};
  return load_cameras(path, {}, context);
}

// Empty if reading fails with a message that holds `words`.
std::string unless_it_says(const Path& path, const std::string& words) {
  try {
    cameras_in(path);
  } catch (const InputError& error) {
    return std::string_view(error.what()).find(words) == std::string::npos ? error.what() : "";
  }
  return "accepted";
}

// In OpenCV's pixel coordinates, and the depth.
glm::dvec3 pixel_of(const SceneCamera& source, const glm::dvec3& world, glm::ivec2 size) {
  Camera camera = make_camera(source, size, DepthMode::reversed);
  camera.viewport.origin = ScreenOrigin::top_left;
  const Coordinates point = project(camera, world);
  return {glm::dvec2(point.screen) - 0.5, -point.view.z};
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at)) {
    text.replace(at, from.size(), to);
    at += to.size();
  }
  return text;
}

// The first image has OpenCV's rvec = (0.4, -0.7, 0.2) and tvec = (0.3, -0.2, 4).
const char* const colmap_cameras = R"(# CAMERA_ID, MODEL, WIDTH, HEIGHT, PARAMS[]
# Number of cameras: 2
7 PINHOLE 640 480 500 480 300 250
2 RADIAL 64 48 100 32 24 0.5 -0.25
)";
const char* const colmap_images = R"(# Number of images: 3, mean observations per image: 0.7
9 0.9149827365665808 0.1942993905486235 -0.3400239334600911 0.09714969527431175 0.3 -0.2 4 7 b.JPG
10.5 20.25 -1 30 40 12
4 1 0 0 0 0 0 0.5 2 side/café 1.png

5 0 1 0 0 0 0 0 2 a.png

)";

template <typename... Fields>
std::string packed(Fields... fields) {
  std::string bytes;
  (bytes.append(reinterpret_cast<const char*>(&fields), sizeof(fields)), ...);
  return bytes;
}

std::string binary_cameras() {
  using u64 = std::uint64_t;
  return packed(u64{2}, 7, 1, u64{640}, u64{480}, 500.0, 480.0, 300.0, 250.0) +
         packed(2, 3, u64{64}, u64{48}, 100.0, 32.0, 24.0, 0.5, -0.25);
}

std::string binary_images() {
  using i64 = std::int64_t;
  return packed(i64{3}, 9, 0.9149827365665808, 0.1942993905486235, -0.3400239334600911,
                0.09714969527431175, 0.3, -0.2, 4.0, 7) +
         "b.JPG" + packed('\0', i64{2}, 10.5, 20.25, i64{-1}, 30.0, 40.0, i64{12}) +
         packed(4, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.5, 2) + "side/café 1.png" +
         packed('\0', i64{0}) + packed(5, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 2) + "a.png" +
         packed('\0', i64{0});
}

// All that a COLMAP model comes to, as text.
std::string model_of(const std::string& cameras, const std::string& images) {
  const Folder folder;
  folder.write("cameras.txt", cameras);
  folder.write("images.txt", images);
  return encode_cameras(cameras_in(folder.path()));
}

// At (0, -4, 1) in a world with z up, looking along +y.
const char* const nerf_pose =
    R"("transform_matrix": [[1, 0, 0, 0], [0, 0, -1, -4], [0, 1, 0, 1], [0, 0, 0, 1]])";

std::string nerf_file(const std::string& shared, const std::string& own = "") {
  return fmt::format(R"({{{} "frames": [{{{} "file_path": "./train/r_0", {}}}]}})", shared, own,
                     nerf_pose);
}

}  // namespace

TEST_SUITE_BEGIN("no GL");

TEST_CASE("a COLMAP camera puts a point where cv2.projectPoints does") {
  const Folder folder;
  folder.write("sparse/0/cameras.txt", colmap_cameras);
  const Path images = folder.write("sparse/0/images.txt", colmap_images);
  const std::vector<SceneCamera> cameras = cameras_in(folder.path());
  REQUIRE(cameras.size() == 3);
  CHECK(cameras[0].name + "|" + cameras[1].name + "|" + cameras[2].name == "a|b|side/café 1");
  CHECK((cameras[1].image_size == glm::ivec2(640, 480)));
  CHECK(!cameras[1].distortion);
  CHECK(glm::distance(pixel_of(cameras[1], {0.5, 0.25, -0.75}, {640, 480}),
                      glm::dvec3(432.8997238476, 294.6820713008, 3.8824186317)) < 1e-9);
  CHECK(encode_cameras(cameras_in(images)) == encode_cameras(cameras));

  const Folder binary;
  binary.write("CAMERAS.BIN", binary_cameras());
  binary.write("images.bin", binary_images());
  CHECK(encode_cameras(cameras_in(binary.path())) == encode_cameras(cameras));
}

TEST_CASE("COLMAP's short models are the long ones with zeros") {
  const auto model = [](const std::string& name, const std::string& parameters) {
    return model_of(fmt::format("1 {} 64 48 {}", name, parameters), "1 1 0 0 0 0 0 0 1 a.png");
  };
  CHECK(model("SIMPLE_PINHOLE", "50 30 20") == model("OPENCV", "50 50 30 20 0 0 0 0"));
  CHECK(model("SIMPLE_RADIAL", "50 30 20 .1") == model("OPENCV", "50 50 30 20 .1 0 0 0"));
  CHECK(model("RADIAL", "50 30 20 .1 .2") == model("OPENCV", "50 50 30 20 .1 .2 0 0"));
  CHECK(model("SIMPLE_FISHEYE", "50 30 20") == model("OPENCV_FISHEYE", "50 50 30 20 0 0 0 0"));
  CHECK(model("SIMPLE_RADIAL_FISHEYE", "50 30 20 .1") ==
        model("OPENCV_FISHEYE", "50 50 30 20 .1 0 0 0"));
  CHECK(model("RADIAL_FISHEYE", "50 30 20 .1 .2") ==
        model("OPENCV_FISHEYE", "50 50 30 20 .1 .2 0 0"));
}

TEST_CASE("COLMAP text as people save it is the same model") {
  const std::string clean = model_of(colmap_cameras, colmap_images);
  const auto changed = [](auto change) {
    return model_of(change(colmap_cameras), change(colmap_images));
  };
  for (const auto& edit : std::vector<std::pair<std::string, std::string>>{{"\n", "\r\n"},
                                                                           {"\n", "\n\n"},
                                                                           {"\n\n", "\n"},
                                                                           {"\n", " \n\t "},
                                                                           {" 0 ", "\t0   "},
                                                                           {" 0.", " ."},
                                                                           {" 100 ", " 1E+02 "},
                                                                           {"é", "\xe9"}}) {
    INFO(edit.first, " to ", edit.second);
    CHECK(changed([&](const char* text) { return replaced(text, edit.first, edit.second); }) ==
          clean);
  }
  CHECK(changed([](const std::string& text) { return "\xef\xbb\xbf" + text; }) == clean);
  CHECK(changed([](const std::string& text) {
          return text.substr(0, text.find_last_not_of('\n') + 1);
        }) == clean);
  CHECK(changed([](const char* text) {
          std::string wide = "\xff\xfe";
          for (const char letter : replaced(text, "é", "\xe9")) wide += packed(letter, '\0');
          return wide;
        }) == clean);
}

TEST_CASE("bad COLMAP text is refused with its place and cause") {
  const Folder folder;
  CHECK(unless_it_says(folder.path(), "no COLMAP model") == "");
  CHECK(unless_it_says(folder.write("cameras.txt", colmap_cameras), "images.txt") == "");
  for (const auto& fault : std::vector<std::array<std::string, 3>>{
           {"PINHOLE", "TOF", "cameras.txt: line 3: the camera model TOF is not supported"},
           {"300 250", "300", "line 3: cy is missing"},
           {"300 250", "300 250 1", "more parameters"},
           {"500", "500,5", "decimal points"},
           {"500", "nan", "must be a number"},
           {"500", "-500", "fx and fy must be positive"},
           {"640 480", "640 1e9", "the height must be"},
           {"640 480", "30000 30000", "at most"},
           {"640 480", "0 480", "must be positive"},
           {"2 RADIAL", "7 RADIAL", "CAMERA_ID 7 stands twice"},
           {"-0.25", "1e300", "distortion coefficient"},
           {"4 7 b", "4 8 b", "images.txt: line 2: camera 8 is not in cameras.txt"},
           {"4 1 0 0 0", "4 0 0 0 0", "no rotation"},
           {"0.3 -0.2", "1e100 -0.2", "largest coordinate"},
           {" a.png\n", "", "line 6: NAME is missing"},
           {colmap_images, "", "lists nothing"}}) {
    INFO(fault[2]);
    folder.write("cameras.txt", replaced(colmap_cameras, fault[0], fault[1]));
    folder.write("images.txt", replaced(colmap_images, fault[0], fault[1]));
    CHECK(unless_it_says(folder.path(), fault[2]) == "");
  }

  std::string warning;
  ImportContext context{.warn = [&](const std::string& message) { warning = message; }};
  folder.write("images.txt", replaced(colmap_images, "5 0 1 0 0 0 0 0 2 a.png", ""));
  CHECK(load_cameras(folder.path(), {}, context).size() == 2);
  CHECK(warning.ends_with("its header counts 3 and it lists 2; was it cut short?"));
}

TEST_CASE("a binary COLMAP file that is cut anywhere, or counts wrongly, is refused") {
  const Folder folder;
  for (const std::string name : {"cameras.bin", "images.bin"}) {
    folder.write("cameras.bin", binary_cameras());
    folder.write("images.bin", binary_images());
    const std::string whole = read_file(folder / name);
    std::vector<std::string> faulty{whole + "x", packed(UINT64_MAX) + whole.substr(8)};
    for (std::size_t size = 0; size < whole.size(); ++size) faulty.push_back(whole.substr(0, size));
    for (const std::string& bytes : faulty) {
      CHECK(unless_it_says(folder.write(name, bytes), name + ": byte ") == "");
    }
  }
  const std::string many_points = replaced(binary_images(), packed('\0', std::int64_t{2}, 10.5),
                                           packed('\0', std::int64_t{1} << 61, 10.5));
  CHECK(unless_it_says(folder.write("images.bin", many_points), "too short") == "");
}

TEST_CASE("NeRF's angle is horizontal, with square pixels at any size") {
  const Folder folder;
  const Path file =
      folder.write("transforms_train.json",
                   nerf_file(fmt::format(R"("camera_angle_x": {},)", 2 * std::atan(0.5))));
  const SceneCamera camera = cameras_in(file).at(0);
  CHECK(camera.name == "train/r_0");
  CHECK((camera.image_size == glm::ivec2(800)));
  // The point is 1 to the right, 0.5 up and 4 ahead, and the focal length is the width.
  CHECK(glm::distance(pixel_of(camera, {1, 0, 1.5}, {80, 40}), glm::dvec3(59.5, 9.5, 4)) < 1e-12);

  folder.write("train/r_0.png", encode_png(Image<Rgba8>({6, 4}), false));
  CHECK((cameras_in(file).at(0).image_size == glm::ivec2(6, 4)));
}

TEST_CASE("a Nerfstudio frame has its own intrinsics, or else the file's") {
  const Folder folder;
  const std::string shared = R"("w": 64.0, "h": 48, "fl_x": 40, "fl_y": 80, "cx": 30, "cy": 20,
      "k1": 0.1, "k2": 0.2, "k3": 0.3, "aabb_scale": 16,)";
  const auto camera_with = [&](const std::string& own) {
    folder.write("transforms.json", nerf_file(shared, own));
    return load_cameras(folder.path()).at(0);
  };
  const SceneCamera camera = camera_with(R"("fl_x": 60, "p1": 0.01, "p2": 0.02,)");
  CHECK((camera.image_size == glm::ivec2(64, 48)));
  CHECK(glm::distance(pixel_of(camera, {1, 0, 1.5}, {64, 48}), glm::dvec3(44.5, 9.5, 4)) < 1e-12);
  CHECK((camera.distortion == Distortion{DistortionModel::opencv, {0.1, 0.2, 0.01, 0.02, 0.3}}));
  CHECK((camera_with(R"("camera_model": "OPENCV_FISHEYE", "k4": 0.4,)").distortion ==
         Distortion{DistortionModel::fisheye, {0.1, 0.2, 0.3, 0.4}}));
}

TEST_CASE("bad JSON cameras are refused with their place and cause") {
  const Folder folder;
  const std::string angle = R"("camera_angle_x": 0.7,)";
  const auto ours = [](const std::string& projection) {
    return R"({"eye": [0, 0, 1], "target": [0, 0, 0], "projection": {)" + projection + "}}";
  };
  const std::string k = R"("type": "intrinsics", "fx": 9, "fy": 9, "cx": 4, "cy": 4, "width": 9,
      "height": 9,)";
  for (const auto& fault : std::vector<std::array<std::string, 2>>{
           {R"({"frames": []})", "no frame"},
           {nerf_file(""), "frames[0]: neither the frame nor the file has fl_x"},
           {nerf_file(R"("camera_angle_x": 40,)"), "radians"},
           {nerf_file(R"("fl_x": 500,)"), "needs the image's size"},
           {nerf_file(angle + R"("w": 9,)"), "both w and h"},
           {nerf_file(angle + R"("w": 30000, "h": 30000,)"), "at most"},
           {nerf_file(angle + R"("camera_model": "ORTHOPHOTO",)"), "not supported"},
           {replaced(nerf_file(angle), "[1, 0, 0, 0]", "[0, 0, 0, 0]"), "singular"},
           {replaced(nerf_file(angle), "[1, 0, 0, 0]", "[2, 0, 0, 0]"), "scales or shears"},
           {"[]", "no camera"},
           {ours(k + R"("distortion": [0.1, 0.2])"), "4, 5, 8, 12 or 14"},
           {ours(k + R"("distortion": [0, 0, 0, 0, 0, 0, 0, 0, 1, 0])"), "not 10"},
           {ours(k + R"("pixel_center": 1)"), "0 or 0.5"},
           {ours(R"("type": "perspective", "fov_y": 40, "distortion": [])"), "unknown key"},
           {ours(R"("type": "matrix", "clip_from_view": [[1]])"), "rows"},
           {ours(R"("type": "matrix", "clip_from_view": {"rows":
                    [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 1], [0, 0, 1, 1]]})"),
            "singular"}}) {
    INFO(fault[0]);
    CHECK(unless_it_says(folder.write("camera.json", fault[0]), fault[1]) == "");
  }
}

TEST_CASE("a camera that is written out reads back as the same camera, in either form") {
  Random random(17);
  std::vector<SceneCamera> cameras;
  for (int i = 0; i < 6 * lens_kinds; ++i) {
    SceneCamera& camera = cameras.emplace_back(
        SceneCamera{.name = "a \"b\"\\\n",
                    .pose = random_pose(random, {0, 0, 0}, 5),
                    .lens = random_lens(random, static_cast<LensKind>(i % lens_kinds), 5),
                    .image_size = glm::ivec2(90, 70)});
    if (std::holds_alternative<Intrinsics>(camera.lens)) {
      camera.distortion = {static_cast<DistortionModel>(i % 2), {0.1, 0.2, 0.03, 0.04}};
    }
  }
  for (const CameraForm form : {CameraForm::exact, CameraForm::calibrated}) {
    const auto again = cameras_in(Folder().write("list.json", encode_cameras(cameras, form)));
    REQUIRE(again.size() == cameras.size());
    for (std::size_t i = 0; i < cameras.size(); ++i) {
      CHECK((again[i].name == cameras[i].name && again[i].image_size == cameras[i].image_size &&
             again[i].distortion == cameras[i].distortion));
      const glm::dvec3 point = random.point();
      CHECK(glm::distance(pixel_of(again[i], point, {90, 70}),
                          pixel_of(cameras[i], point, {90, 70})) < 1e-10);
    }
  }
}

TEST_CASE("an orbit turns about what the camera looks at, and a framing one keeps all in view") {
  const glm::dvec3 target(1, 2, 3);
  const SceneCamera first{.pose = look_at(target + glm::dvec3(0, 3, 4), target, {0, 1, 0}),
                          .lens = Perspective{1, 0.1},
                          .focus_distance = 5};
  const SceneCamera quarter = orbit(first, {}, 8, Axis::y).at(2);
  const glm::dmat4 expected = glm::lookAtRH(target + glm::dvec3(4, 3, 0), target, {0, 1, 0});
  for (int i = 0; i < 4; ++i) {
    CHECK(glm::distance(view_from_world(quarter.pose)[i], expected[i]) < 1e-12);
  }

  const Box box{{0, 0, 0}, {1, 2, 20}};
  for (const SceneCamera& camera : orbit(framing_camera({}, box, 1, {}, true), box, 7, Axis::y)) {
    for (int i = 0; i < 8; ++i) {
      const glm::dvec3 corner = box.high * glm::dvec3(i & 1, (i >> 1) & 1, i >> 2);
      const Coordinates point = project(make_camera(camera, {9, 9}, DepthMode::opengl), corner);
      CHECK(largest(glm::abs(point.ndc)) < 1);
    }
  }
}

TEST_SUITE_END();

}  // namespace rayster::test
