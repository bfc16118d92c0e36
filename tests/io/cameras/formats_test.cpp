// Other programs' calibrations, trajectories and camera paths. It needs no OpenGL.
#include <numbers>
#include <tuple>

#include <doctest/doctest.h>
#include <fmt/format.h>
#include <rayster/scene_camera.hpp>

#include "rayster/image/png.hpp"
#include "rayster/io/cameras/camera_file.hpp"
#include "support/files.hpp"

namespace rayster::test {

namespace {

using Files = std::vector<std::pair<std::string, std::string>>;

struct Loaded {
  std::vector<SceneCamera> cameras;
  std::string said;  // the warnings, or the error
};

// The first file is the camera file, or names the folder if it is ".". One named poses... gives
// those.
Loaded load_files(const Files& files, CameraFileOptions options = {}) {
  const Folder folder;
  for (const auto& [name, text] : files) {
    if (name != ".") folder.write(name, text);
    if (name.starts_with("poses")) options.poses = folder / *Path(name).begin();
  }
  Loaded loaded;
  options.warn = [&](const std::string& line) { loaded.said += line + '\n'; };
  try {
    loaded.cameras = load_cameras(folder / files[0].first, options);
  } catch (const InputError& error) {
    loaded.said = error.what();
  }
  return loaded;
}

bool says(const Loaded& loaded, const std::string& words) {
  return loaded.said.find(words) != std::string::npos;
}

// From the first pixel's centre.
glm::dvec3 seen_at(const SceneCamera& camera, const glm::dvec3& point) {
  const auto* lens = std::get_if<Intrinsics>(&camera.lens);
  const double center = lens ? lens->pixel_center : 0;
  return project_points(camera, {&point, 1})[0] - glm::dvec3(center, center, 0);
}

// One camera in every format. It stands at (1, 2, 3) and looks along +x, with its right along -z
// and down along +y. So this point is 1 to its right, 0.5 down and 4 ahead.
constexpr glm::dvec3 landmark(5, 2.5, 2);
constexpr glm::dvec3 landmark_pixel(39.5 + 60 / 4.0, 29.5 + 60 / 8.0, 4);
const std::string ros_lens =
    "image_width: 80\nimage_height: 60\ncamera_matrix: {rows: 3, cols: 3, data: [60, 0, 39.5, 0, "
    "60, 29.5, 0, 0, 1]}\n";
const std::string kitti_pose = "0 0 1 1  0 1 0 2  -1 0 0 3";
const std::string matrix_pose = "0 0 1 1\n0 1 0 2\n-1 0 0 3\n0 0 0 1\n";
const std::string opengl_rows = "[[0, 0, -1, 1], [0, -1, 0, 2], [-1, 0, 0, 3], [0, 0, 0, 1]]";
const std::string our_lens = R"("axes": "opencv", "projection": {"width": 80, "height": 60,
    "K": [[60, 0, 39.5], [0, 60, 29.5], [0, 0, 1]]})";
const std::string bop_image = R"({"cam_K": [60, 0, 39.5, 0, 60, 29.5, 0, 0, 1],
    "cam_R_w2c": [0, 0, -1, 0, 1, 0, 1, 0, 0], "cam_t_w2c": [3, -2, -1]})";
const std::string colmap_lens = "1 SIMPLE_PINHOLE 80 60 60 40 30\n";
const std::string colmap_pose = "1 0 -1 0 3 -2 -1";

std::string nerf_with(const std::string& top, const std::string& frame = "") {
  return fmt::format(R"({{"w": 80, "h": 60, {} "frames": [{{{} "transform_matrix": {}}}]}})", top,
                     frame, opengl_rows);
}

std::vector<Files> one_camera_in_every_format() {
  const std::string fov_y = fmt::format("{}", glm::degrees(2 * std::atan(0.5)));
  return {
      {{"a.json",
        "{" + our_lens + R"(, "view_from_world": [[0, 0, -1, 3], [0, 1, 0, -2], [1, 0, 0, -1]]})"}},
      {{"a.json",
        "{" + our_lens +
            R"(, "world_from_view": [0, 0, 1, 1, 0, 1, 0, 2, -1, 0, 0, 3, 0, 0, 0, 1]})"}},
      {{"a.json",
        "{" + our_lens +
            R"(, "world_from_view": [0, 0, -1, 0, 0, 1, 0, 0, 1, 0, 0, 0, 1, 2, 3, 1]})"}},
      {{"a.json", "{" + our_lens + R"(, "position": [1, 2, 3], "quaternion_wxyz": [1, 0, 1, 0]})"}},
      {{"a.json", "{" + our_lens + R"(, "position": [1, 2, 3], "quaternion_xyzw": [0, 1, 0, 1]})"}},
      {{"a.json", "{" + our_lens + "}"}, {"poses.txt", kitti_pose}},
      {{"ros", ros_lens}, {"poses.txt", "# time\r\n7.25 1 2 3 0 0.7071 0 0.7071\r\n"}},
      {{"ros", ros_lens}, {"poses.txt", kitti_pose + " 0 0 0 1"}},
      {{"ros", ros_lens}, {"poses.log", "0 0 1\n" + matrix_pose}},
      {{"ros", ros_lens}, {"poses/frame-0.pose.txt", matrix_pose}, {"poses/notes.txt", "none"}},
      {{"echo.txt",
        "height: 200\nwidth: 200\ndistortion_model: plumb_bob\nd: []\nk: [120, 0, 89, 0, "
        "120, 79, 0, 0, 1]\nbinning_x: 2\nbinning_y: 2\nroi: {x_offset: 10, y_offset: "
        "20, width: 160, height: 120}\n---\n"},
       {"poses.txt", matrix_pose}},
      {{"a.yml",
        "%YAML:1.0\n---\nimageSize: [80, 60]\ncameraMatrix: !!opencv-matrix\n   rows: 3\n"
        "   data: [ 60., 0., 39.5, 0.,\n     60., 29.5, 0., 0., 1. ]\n"
        "extrinsic_parameters: [0, -1.5707963267948966, 0, 3, -2, -1]\n"}},
      {{"a.dat",
        "<?xml version=\"1.0\"?>\n<opencv_storage><image_size>80 60</image_size><K><data>"
        "60. 0. 39.5\n0. 60. 29.5 0. 0. 1.</data></K></opencv_storage>"},
       {"poses.txt", kitti_pose}},
      {{"chain.yaml",
        "cam0:\n  camera_model: omni\n  intrinsics: [0, 60, 60, 39.5, 29.5]\n"
        "  distortion_model: none\n  resolution: [80, 60]\n"},
       {"poses.txt", kitti_pose}},
      {{"a.json",
        R"({"class_name": "PinholeCameraParameters", "intrinsic": {"width": 80, "height": 60,
          "intrinsic_matrix": [60, 0, 0, 0, 60, 0, 39.5, 29.5, 1]},
          "extrinsic": [0, 0, 1, 0, 0, 1, 0, 0, -1, 0, 0, 0, 3, -2, -1, 1]})"}},
      {{"a.json", R"([{"width": 80, "height": 60, "fx": 60, "fy": 60, "position": [1, 2, 3],
          "rotation": [[0, 0, 1], [0, 1, 0], [-1, 0, 0]]}])"}},
      {{"test_kinect/1/scene_camera.json", R"({"7": )" + bop_image + "}"},
       {"camera_kinect.json", R"({"width": 80, "height": 60})"}},
      {{".", ""},
       {"scene_camera.json", R"({"7": )" + bop_image + "}"},
       {"camera.json", R"({"width": 9, "height": 9})"},
       {"rgb/000007.png", encode_png(Image<Rgba8>({80, 60}))}},
      {{"a.json",
        R"({"render_width": 80, "render_height": 60, "camera_path": [{"fov": )" + fov_y +
            R"(, "camera_to_world": [0, 0, -1, 1, 0, -1, 0, 2, -1, 0, 0, 3, 0, 0, 0, 1]}]})"}},
      {{".", ""}, {"transforms_train.json", nerf_with(R"("y_fov": )" + fov_y + ",")}},
      {{"a.json",
        nerf_with(R"("fl_x": 60, "rolling_shutter": [0, 0, 0, 0], "from_mitsuba": false,)")}},
      {{".", ""},
       {"cameras.txt", colmap_lens + "2 UNHEARD_OF 1 1 1\n3 PINHOLE 0 0 0 0 0 0\n"},
       {"images.txt", "1 " + colmap_pose + " 1 a.png"}},
  };
}

const std::string k_list = "[60, 0, 39.5, 0, 60, 29.5, 0, 0, 1]";
const std::string sized = "image_width: 80\nimage_height: 60\n";
const std::string ini_lens =
    "# oST\n\n[image]\n\nwidth\n80\n\nheight\n60\n\n[left]\n\ncamera matrix\n60 0 39.5\n0 60 29.5\n"
    "0 0 1\n\nprojection\n1 0 0 0\n0 1 0 0\n0 0 1 0\n\ndistortion\n";

// The same lens in files that have no pose.
std::vector<std::string> one_lens_in_every_spelling() {
  const std::string first = "MWYgICAgICAgICAgICAgICAgICAgICAgAABwQgAAAAAAAB5C",
                    second = "AAAAAAAAcEIAAOxBAAAAAAAAAAAAAIA/";  // K in floats
  return {
      R"({"cx": 39.5, "cy": 29.5, "depth_scale": 1, "fx": 60, "fy": 60, "height": 60, "width": 80})",
      R"({"camera": {"w": 80, "h": 60, "fx": 60, "fy": 60, "cx": 39.5, "cy": 29.5, "scale": 9}})",
      ("%YAML:1.0\nCamera.type: \"PinHole\"\nCamera1.fx: 60\nCamera1.fy: 60\nCamera1.cx: 39.5\n"
       "Camera1.cy: 29.5\nCamera2.fx: 9\nCamera.width: 80\nCamera.height: 60\n"),
      "%YAML:1.0\nsize:[80, 60]\nframes: 9\nK: !!opencv-matrix\n  data:" + k_list + "\nK: 3\n",
      R"({"note": "it\'s \\", "DIM": [80, 60], "mtx": {"dt": "f", "data": "$base64$)" + first +
          second + "\"}}",
      "%YAML:1.0\n" + sized + "K:\n  dt: f\n  data: !!binary |\n    " + first + "\n    " + second,
      "<opencv_storage><w>80</w><w>9</w><h>60</h><K><dt>f</dt><data>" + first + "\n" + second +
          "</data></K></opencv_storage>",
      "node:\n  ros__parameters: {resolution: [80, 60], k: " + k_list + ", d: null}\n",
      "%YAML:1.0\ndate: \"a \\\" {12:30\"\nat: 12:30\nspots:\n  - { x:1, bits:[ 1,\n      0 ], y:2 "
      "}\n" +
          ros_lens,
      ros_lens + "---\nheader: [cut",
      ini_lens + "0 0 0 0 0\n",
      "60 0 39.5\n0 60 29.5\n0 0 1\n",
      "60 0 39.5 0\n0 60 29.5 0\n0 0 1 0\n0 0 0 1\n",
      "P0: 60 0 39.5 0 0 60 29.5 0 0 0 1 0\nP1: 60 0 39.5 -9 0 60 29.5 0 0 0 1 0\n",
      R"({"0": {"cam_model": {"image_width": 80, "image_height": 60,
          "projection_model_type": "PinholePlane", "projection_params": [60, 60, 39.5, 29.5]}}})",
  };
}

void check_sees_landmark(const Files& files, const CameraFileOptions& options = {}) {
  const Loaded loaded = load_files(files, options);
  INFO(files[0].second, files.back().second);
  CHECK(loaded.said == "");
  if (loaded.cameras.empty()) return;
  CHECK((loaded.cameras[0].image_size == glm::ivec2(80, 60)));
  CHECK(glm::distance(seen_at(loaded.cameras[0], landmark), landmark_pixel) < 1e-9);
}

}  // namespace

TEST_SUITE_BEGIN("no GL");

TEST_CASE("one camera in every format puts a point on the same pixel, with no warning") {
  for (const Files& files : one_camera_in_every_format()) {
    INFO(files[0].first, ": ", files[0].second, files.back().second);
    const Loaded loaded = load_files(files);
    REQUIRE(loaded.said == "");
    REQUIRE(loaded.cameras.size() == 1);
    CHECK((loaded.cameras[0].image_size == glm::ivec2(80, 60)));
    CHECK(glm::distance(seen_at(loaded.cameras[0], landmark), landmark_pixel) < 1e-9);
    CHECK(loaded.cameras[0].plane_from_scene);
  }
}

TEST_CASE("three.js's zoom, film offset, view offset and parents are followed") {
  // At depth 4 the picture would span 8 by 4. The zoom halves that, the film offset moves it right
  // by 1, and the view is its top right quarter: x from 1 to 3 and y from 0 to 1.
  const Loaded loaded = load_files({{"a.json", fmt::format(R"({{"object": {{"type": "Scene",
      "matrix": [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 4, 1], "children": [
      {{"type": "PerspectiveCamera", "fov": {}, "aspect": 2, "zoom": 2, "near": 1, "far": 9,
        "filmGauge": 36, "filmOffset": 9, "view": {{"enabled": true, "fullWidth": 4,
        "fullHeight": 2, "offsetX": 2, "offsetY": 0, "width": 2, "height": 1}}}},
      {{"type": "OrthographicCamera", "left": -1, "right": 3, "bottom": -1, "top": 1, "zoom": 2,
        "near": 0, "far": 9, "view": null}}]}}}})",
                                                           glm::degrees(2 * std::atan(0.5)))}});
  REQUIRE(loaded.cameras.size() == 2);
  CHECK(glm::distance(seen_at(loaded.cameras[0], {1.5, 0.5, 0}), glm::dvec3(299.5, 299.5, 4)) <
        1e-9);
  CHECK(glm::distance(seen_at(loaded.cameras[1], {0.5, 0.25, 0}), glm::dvec3(299.5, 149.5, 4)) <
        1e-9);
}

TEST_CASE("a lens is found however its file spells it") {
  for (const std::string& text : one_lens_in_every_spelling()) {
    CameraFileOptions options;
    if (text.starts_with("60") || text.starts_with("P0")) options.size = glm::ivec2(80, 60);
    check_sees_landmark({{"lens", text}, {"poses.txt", kitti_pose}}, options);
  }
  check_sees_landmark({{"test/000048/scene_camera.json", R"({"7": )" + bop_image + "}"},
                       {"camera_a.json", R"({"width": 80, "height": 60})"},
                       {"camera_b.json", R"({"width": 80, "height": 60})"}});
}

TEST_CASE("a pose is found however its file spells it") {
  for (const std::string& text : std::vector<std::string>{
           "time,x,y,z,qx,qy,qz,qw\n7,1,2,3,0,0.7071,0,0.7071\n", "7;1;2;3;0;0.7071;0;0.7071",
           "7 " + kitti_pose, "7 " + kitti_pose + " 0 0 0 1", "0 0 1 1\n0 1 0 2\n-1 0 0 3\n"}) {
    check_sees_landmark({{"ros", ros_lens}, {"poses.txt", text}});
  }
  check_sees_landmark(
      {{"ros", ros_lens}, {"poses/1.txt", matrix_pose}, {"poses/intrinsics.txt", "60 0 39.5"}});
  check_sees_landmark({{"a.yaml", ros_lens + "rvecs: [[[0], [-1.5707963267948966], [0]]]\n"
                                             "tvecs: [{data: [3, -2, -1]}]\n"}});
  check_sees_landmark({{"a.json", R"({"w": 80, "h": 60, "fl_x": 60, "frames": [
      {"transform_matrix_start": )" + opengl_rows +
                                      "}]}"}});

  const Loaded lost = load_files(
      {{"a.yaml", ros_lens + "extrinsic_parameters: [.Nan, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1]"}});
  CHECK(says(lost, "frame 0 is skipped"));
  CHECK(lost.cameras.at(0).frame == 1);
}

TEST_CASE("no spelling of a distortion goes unnoticed") {
  const Distortion plain{DistortionModel::opencv, {0.1, 0.2, 0.3, 0.4}};
  const Distortion fisheye{DistortionModel::fisheye, plain.coefficients};
  const std::string list = "[0.1, 0.2, 0.3, 0.4]\n";
  const std::vector<std::pair<std::string, Distortion>> spellings{
      {ros_lens + "coeffs: " + list, plain},
      {ros_lens + "dist_coefs_std_dev: [1, 1, 1, 1]\nlens_distorsion: " + list, plain},
      {ros_lens + "k1: 0.1\nk2: 0.2\np1: 0.3\np2: 0.4\n", plain},
      {ros_lens + "distortion: {k1: 0.1, k2: 0.2, p1: 0.3, p2: 0.4}\n", plain},
      {ros_lens + "distortion_model: Brown Conrady\nD: " + list, plain},
      {ros_lens + "camera_model: fisheye\nD: " + list, fisheye},
      {ros_lens + "distortion_model: equidistant\nD: [0.1, 0.2, 0.3, 0.4, 0, 0, 0, 0]", fisheye},
      {ros_lens + "Camera.type: KannalaBrandt8\nk1: 0.1\nk2: 0.2\nk3: 0.3\nk4: 0.4\n", fisheye},
      {ini_lens + "0.1 0.2 0.3 0.4\n", fisheye},
      {R"({"0": {"cam_model": {"image_width": 80, "image_height": 60, "projection_params":
                [60, 39.5, 29.5, 0.1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0.2],
                "projection_model_type": "CameraModelType.FISHEYE624"}}})",
       {DistortionModel::fisheye624, {0.1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0.2}}}};
  for (const auto& [text, expected] : spellings) {
    const Loaded loaded = load_files({{"lens", text}, {"poses.txt", kitti_pose}});
    const std::string which = text + loaded.said;
    INFO(which);
    CHECK((loaded.said.empty() && loaded.cameras.at(0).distortion == expected));
  }
  CHECK(says(load_files({{"lens", ros_lens + "warp: " + list}}), "warp: this is not read"));
  CHECK(says(load_files({{"lens", ros_lens + "model: eucm\n"}}), "model: this lens is not read"));
  CHECK(says(load_files({{"lens", sized + "K: [0, 0, 0, 0, 0, 0, 0, 0, 0]"}}), "never calibrated"));
  CHECK(says(load_files({{"a.json", nerf_with(R"("fl_x": 9, "camera_model": "OPENCV",
      "is_fisheye": true,)")}}),
             "is_fisheye: camera_model disagrees"));
  CHECK(says(load_files({{"a.json", nerf_with(R"("fl_x": 9,)", R"("x_fov": 8,)")}}),
             "frames[0].x_fov: the top of the file disagrees"));
}

TEST_CASE("a stereo calibration's R and T place its second camera") {
  const std::string placed = "R1: [1, 0, 0, 0, 1, 0, 0, 0, 1]\nT: [3, -2, -1]\nR: ";
  for (const auto& [k1, d1, k2] : {std::tuple("M1", "D1", "M2"),
                                   {"K1", "D1", "K2"},
                                   {"left_camera_matrix", "left_dist", "right_camera_matrix"},
                                   {"mtxL", "distL", "mtxR"}}) {
    const std::string lenses =
        fmt::format("{}{}: [9, 0, 4, 0, 9, 3, 0, 0, 1]\n{}: [0.5, 0, 0, 0, 0]\n{}: {}\n", sized, k1,
                    d1, k2, k_list);
    for (const char* rotation : {"[0, 0, -1, 0, 1, 0, 1, 0, 0]", "[0, -1.5707963267948966, 0]"}) {
      const Loaded loaded =
          load_files({{"a.yml", fmt::format("{}{}{}", lenses, placed, rotation)}});
      INFO(lenses, loaded.said);
      REQUIRE(loaded.cameras.size() == 2);
      CHECK((loaded.cameras[0].distortion == Distortion{DistortionModel::opencv, {0.5}}));
      CHECK(glm::distance(seen_at(loaded.cameras[1], landmark), landmark_pixel) < 1e-9);
    }
    CHECK(says(load_files({{"a.yml", lenses}}), "only the first camera is read"));
  }
  CHECK(says(load_files({{"ost.txt", ini_lens + "[image]\n[right]\ncamera matrix\n1"}}),
             "right: this camera is not read"));

  const std::string kalibr =
      "{camera_model: pinhole, intrinsics: [60, 60, 39.5, 29.5], distortion_model: none, "
      "resolution: [80, 60], T_imu_cam: ";
  const Loaded chain = load_files(
      {{"a.yaml", "cam0: " + kalibr + "[[1, 0, 0, 1], [0, 1, 0, 0], [0, 0, 1, 0]]}\ncam1: " +
                      kalibr + "[[0, 0, 1, 2], [0, 1, 0, 2], [-1, 0, 0, 3]]}\n"}});
  CHECK(glm::distance(seen_at(chain.cameras.at(1), landmark), landmark_pixel) < 1e-9);
}

TEST_CASE("Open3D's view and a three.js camera without a matrix are followed") {
  // Each stands at (4, 0, 0), looks at the origin with z up, and sees 4 above it at the top.
  const std::string three = R"({"object": {"type": "PerspectiveCamera", "fov": 90, "aspect": 1.3333,
      "near": 1, "far": 9, "position": [4, 0, 0], "scale": [1, 2, 3], )";
  const auto open3d = [](int degrees) {
    return fmt::format(R"({{"class_name": "ViewTrajectory", "trajectory": [{{"field_of_view": {},
        "boundingbox_min": [0, -4, 0], "boundingbox_max": [1, 4, 1], "zoom": 0.5,
        "front": [2, 0, 0], "lookat": [0, 0, 0], "up": [0, 0, 1]}}]}})",
                       degrees);
  };
  for (const std::string& text :
       {open3d(90), open3d(5), three + R"("quaternion": [0.5, 0.5, 0.5, 0.5]}})",
        R"({"camera": )" + three +
            R"("rotation": [1.5707963267948966, 0, 1.5707963267948966, "ZYX"]}}})"}) {
    const Loaded loaded = load_files({{"a.json", text}});
    const std::string which = text + loaded.said;
    INFO(which);
    CHECK(glm::distance(glm::dvec2(seen_at(loaded.cameras.at(0), {0, 1, 2})),
                        glm::dvec2(399.5 + 75, 299.5 - 150)) < 1e-9);
  }
}

TEST_CASE("a Kalibr chain places each camera after the one before") {
  const std::string lens =
      "\n  camera_model: pinhole\n  intrinsics: [60, 60, 39.5, 29.5]\n  distortion_model: fov\n"
      "  distortion_coeffs: [0.9]\n  resolution: [80, 60]\n";
  const Loaded loaded = load_files(
      {{"a.yaml", "cam0:" + lens + "cam1:" + lens +
                      "  T_cn_cnm1: [[0, 0, -1, 3], [0, 1, 0, -2], [1, 0, 0, -1]]\n" + "cam2:" +
                      lens + "  T_cn_cnm1: [[1, 0, 0, -1], [0, 1, 0, 0], [0, 0, 1, 0]]\n"}});
  REQUIRE(loaded.cameras.size() == 3);
  CHECK(says(loaded, "`poses`"));
  CHECK(glm::distance(loaded.cameras[2].pose.eye, glm::dvec3(1, 2, 2)) < 1e-12);
  CHECK((loaded.cameras[2].distortion == Distortion{DistortionModel::fov, {0.9}}));
}

TEST_CASE("a lost frame is skipped and named, and the others keep their numbers") {
  const std::string lost = "-inf -inf -inf -inf\n";
  const std::string frame = R"({"transform_matrix": )" + opengl_rows + "}";
  const std::string ours = "{" + our_lens + R"(, "quaternion_xyzw": [0, 1, 0, 1], "position": )";
  const std::vector<std::pair<Files, std::string>> cases{
      {{{"ros", ros_lens},
        {"poses/10.txt", matrix_pose},
        {"poses/8.txt", matrix_pose},
        {"poses/9.txt", lost + lost + lost + lost}},
       "9.txt"},
      {{{"ros", ros_lens},
        {"poses.txt", kitti_pose + "\nnan 1.#IND" + kitti_pose.substr(3) + "\n" + kitti_pose}},
       "line 2"},
      {{{"a.json", R"({"camera_angle_x": 1, "frames": [)" + frame +
                       R"(, {"transform_matrix": [[NaN, -Infinity]]}], "test_frames": [)" + frame +
                       "]}"}},
       "frames[1]"},
      {{{"a.json", "[" + ours + "[1, 2, 3]}," + ours + "[1, NaN, 3]}," + ours + "[1, 2, 3]}]"}},
       "[1]"},
      {{{"cameras.txt", colmap_lens},
        {"images.txt",
         "1 " + colmap_pose + " 1 c\n\n2 nan 0 0 0 0 0 0 1 b\n\n3 " + colmap_pose + " 1 a\n"}},
       "line 3: b"}};
  for (const auto& [files, place] : cases) {
    const Loaded loaded = load_files(files);
    INFO(loaded.said);
    REQUIRE(loaded.cameras.size() == 2);
    CHECK(says(loaded, place + ": the pose is not finite, so frame 1 is skipped"));
    CHECK((frame_number(loaded.cameras, 0) == 0 && frame_number(loaded.cameras, 1) == 2));
    CHECK(camera_from_json(camera_to_json(loaded.cameras[1])).frame == 2);
  }
}

TEST_CASE("poses in a folder, and BOP's images, are in natural order") {
  const auto names = [](const Loaded& loaded) {
    std::string all;
    for (const SceneCamera& camera : loaded.cameras) all += camera.name + " ";
    return all;
  };
  Files files{{"ros", ros_lens}};
  for (const std::string name : {"10", "9.5", "9.25", "a10", "a2"}) {
    files.emplace_back("poses/" + name + ".txt", matrix_pose);
  }
  CHECK(names(load_files(files)) == "9.25 9.5 10 a2 a10 ");
  CHECK(names(load_files({{"a.json", R"({"10": )" + bop_image + R"(, "9": )" + bop_image + "}"}},
                         {.size = glm::ivec2(80, 60)})) == "000009 000010 ");
}

TEST_CASE("COLMAP's rigs and frames place an image, and several models are mentioned") {
  // The rig stands 1 to the left of its second camera.
  Files files{{".", ""},
              {"sparse/0/cameras.txt", colmap_lens},
              {"sparse/0/rigs.txt", "4 3 CAMERA 2 IMU 1 0 CAMERA 1 1 1 0 0 0 -1 0 0"},
              {"sparse/0/frames.txt", "1 4 1 0 -1 0 4 -2 -1 2 IMU 1 5 CAMERA 1 5"},
              {"sparse/0/images.txt", "5 " + colmap_pose + " 1 a.png"}};
  CHECK(load_files(files).said == "");
  files[4].second = "5 1 0 0 0 0 0 0 1 a.png";
  files.insert(files.end(), {{"sparse/1/cameras.bin", ""}, {"sparse/1/images.bin", ""}});
  const Loaded loaded = load_files(files);
  CHECK(
      (says(loaded, "frames.txt gives this image another pose") && says(loaded, "several models")));
  CHECK(glm::distance(seen_at(loaded.cameras.at(0), landmark), landmark_pixel) < 1e-9);
}

TEST_CASE("NeRF's keys that change the rays are followed") {
  const auto lens = [](const std::string& top) {
    return load_files({{"a.json", nerf_with(top)}}).cameras.at(0);
  };
  CHECK((lens(R"("fl_x": 9, "k4": 0.5, "p2": 0.25,)").distortion ==
         Distortion{DistortionModel::nerfstudio, {0, 0, 0, 0.5, 0, 0.25}}));
  CHECK(
      (lens(R"("fl_x": 9, "camera_model": "OPENCV_FISHEYE", "k3": 0.5, "p1": 0.25,)").distortion ==
       Distortion{DistortionModel::thin_prism_fisheye, {0, 0, 0.25, 0, 0.5}}));
  CHECK(std::get<Perspective>(lens(R"("x_fov": 90,)").lens).fov ==
        doctest::Approx(std::numbers::pi / 2));
  for (const char* top :
       {R"("latlong": true,)", R"("camera_model": "EQUIRECTANGULAR", "fl_x": 40, "fl_y": 60,)"}) {
    // To its right, and 45 degrees down.
    CHECK(glm::distance(seen_at(lens(top), {1, 3, 2}), glm::dvec3(59.5, 44.5, 0)) < 1e-9);
  }
  CHECK(says(load_files({{"a.json", nerf_with(R"("fl_x": 9,)", R"("fl_x": 8,)")}}),
             "frames[0].fl_x: the top of the file disagrees"));

  // The saved world is the original one, turned about x, moved, and doubled.
  const Files moved{{"a.json", nerf_with(R"("fl_x": 60, "applied_scale": 2,
      "applied_transform": [[1, 0, 0, 1], [0, 0, 1, 0], [0, -1, 0, 0]],)")}};
  CHECK(glm::distance(seen_at(load_files(moved).cameras.at(0), landmark), landmark_pixel) < 1e-9);
  CHECK(glm::distance(seen_at(load_files(moved, {.world = CameraWorld::original}).cameras.at(0),
                              {1.5, -1, 1.25}),
                      landmark_pixel * glm::dvec3(1, 1, 0.5)) < 1e-9);
}

TEST_CASE("a bad file of any format gets its place and its cause") {
  std::string aliases = "a0: &a0 [1, 1]\n";
  for (int i = 1; i < 40; ++i) aliases += fmt::format("a{0}: &a{0} [*a{1}, *a{1}]\n", i, i - 1);
  std::vector<std::pair<Files, std::string>> faults{
      {{{"a.json",
         "{" + our_lens +
             R"(, "world_from_view": [0, 0, 1, 0, 0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 0, 1]})"}},
       "a.json: world_from_view: these 16 numbers are ambiguous"},
      {{{"a.json", "{" + our_lens + R"(, "position": [1, 2, 3]})"}}, "give either quaternion_xyzw"},
      {{{"a.json",
         "{" + our_lens + R"(, "position": [1, NaN, 3], "quaternion_xyzw": [0, 0, 0, 1]})"}},
       "position: expected a list of 3 numbers, which must be finite"},
      {{{"a.json", R"({"7": )" + bop_image + "}"}}, "give that as `size`"},
      {{{"a.txt", kitti_pose}}, "give it as `poses`"},
      {{{"a.yaml", "name: a\nsize: [1,\n"}}, "a.yaml: line 3"},
      {{{"a.yaml", "name: a\n"}}, "it holds no camera"},
      {{{"a.yaml", aliases}}, "aliases repeat too much"},
      {{{"a.yaml", ros_lens + "distortion_model: mei\n"}}, "distortion_model: unknown \"mei\""},
      {{{"a.yaml", ros_lens + "distCoeffs: [1, 2, 3]\n"}},
       "distCoeffs: expected 4, 5, 8, 12 or 14"},
      {{{"a.xml", "<opencv_storage>\n<K></M>"}}, "a.xml: line 2"},
      {{{"ros", ros_lens}, {"poses.txt", kitti_pose + "\n1 2 3"}},
       "poses.txt: line 2: expected 12 numbers, not 3"},
      {{{"ros", ros_lens}, {"poses.txt", "0 0 0 0 1 1 2 3"}}, "no unit quaternion"},
      {{{"ros", ros_lens}, {"poses.txt", "# t x y z qw qx qy qz\n0 1 2 3 1 0 0 0"}}, "qw first"},
      {{{"ros", ros_lens}, {"poses.log", "0 0 1\n1 0 0 0\n"}}, "ends before its matrix does"},
      {{{"ros", ros_lens}, {"poses.txt", "0 nan 0 0 0 0 0 1"}}, "none of its poses is finite"},
      {{{"a.json", R"({"camera_type": "vr180", "camera_path": []})"}}, "camera_type: unknown"}};
  for (const std::string key :
       {"equirectangular", "orthographic", "ftheta_p1", "rolling_shutter", "from_mitsuba"}) {
    faults.push_back(
        {{{"a.json", nerf_with(R"("fl_x": 9, ")" + key + R"(": 1,)")}}, key + ": not supported"});
  }
  for (const auto& [files, words] : faults) {
    const Loaded loaded = load_files(files);
    const std::string which = fmt::format("{} in: {}", words, loaded.said);
    INFO(which);
    CHECK((loaded.cameras.empty() && says(loaded, words)));
  }
}

TEST_SUITE_END();

}  // namespace rayster::test
