#include "fuzz/camera_seeds.hpp"

#include "fuzz/targets.hpp"

namespace rayster::test {

Seeds foreign_camera_seeds() {
  const std::string flat = "[1,0,0,0,0,1,0,0,0,0,1,0,0,0,0,1]";
  return {
      R"({"class_name":"PinholeCameraTrajectory","parameters":[{"extrinsic":)" + flat +
          R"(,"intrinsic":{"width":8,"height":6,"intrinsic_matrix":[7,0,0,0,7,0,4,3,1]}}]})",
      R"([{"img_name":"a","width":8,"height":6,"fx":7,"fy":7,"position":[0,0,1],
"rotation":[[1,0,0],[0,1,0],[0,0,1]]}])",
      R"({"3":{"cam_K":[7,0,4,0,7,3,0,0,1],"cam_R_w2c":[1,0,0,0,1,0,0,0,1],"cam_t_w2c":[0,0,9]},
"4":{"cam_t_w2c":[NaN,0,9]}})",
      R"({"object":{"type":"PerspectiveCamera","fov":50,"aspect":1,"zoom":2,"near":1,"far":9,
"filmOffset":1,"view":{"fullWidth":4,"fullHeight":2,"offsetX":1,"offsetY":0,"width":2,"height":1},
"children":[{"type":"OrthographicCamera","left":-1,"right":1,"top":1,"bottom":-1,"near":0,"far":9,
"matrix":)" +
          flat + "}]}}",
      R"({"class_name":"ViewTrajectory","trajectory":[{"field_of_view":60,"zoom":1,"up":[0,1,0],
"boundingbox_min":[0,0,0],"boundingbox_max":[1,1,1],"front":[0,0,1],"lookat":[0,0,0]}]})",
      R"({"camera_type":"fisheye","render_width":8,"render_height":6,"camera_path":[{"fov":50,
"camera_to_world":)" +
          flat + "}]}",
      R"({"w":8,"h":6,"x_fov":50,"k4":0.1,"latlong":false,"applied_scale":2,"applied_transform":
[[0,1,0,0],[1,0,0,0],[0,0,-1,0]],"test_frames":[{"transform_matrix":[[1,0,0,0],[0,1,0,0],[0,0,1,2]]}]})",
      R"({"position":[0,0,1],"quaternion_xyzw":[0,0,0,1],"frame":3,"projection":{"width":8,"height":6,
"K":[[7,0,4],[0,7,3],[0,0,1]],"distortion_model":"double_sphere","distortion":[[-0.2,0.6]]}})",
      R"({"view_from_world":)" + flat + R"(,"projection":{"type":"equirectangular","far":9}})"};
}

Seeds yaml_camera_seeds() {
  return {
      ("%YAML:1.0\n---\nimageSize: [8, 6]\nK: !!opencv-matrix\n  data: [7, 0, 4, 0, 7, 3, 0, 0, "
       "1]\n"
       "D: [.1, 0, 0, 0]\nxi: 1\nextrinsic_parameters: [0, 1, 0, 0, 0, 4]\n"),
      ("width: 8\nheight: 6\ndistortion_model: \"equidistant\"\nd: [0, 0, 0, 0]\nbinning_x: 2\n"
       "k: [7, 0, 4, 0, 7, 3, 0, 0, 1]\nroi: {x_offset: 1, width: 6, height: 4}\n"),
      ("[image]\nwidth\n8\nheight\n6\n[a]\ncamera matrix\n7 0 4\n0 7 3\n0 0 1\ndistortion\n0 0 0 "
       "0\n"),
      ("%YAML:1.0\nsize:[80, 60]\nM1: {dt: f, data: MWYgICAgICAgICAgICAgICAgICAgICAgAABwQgAA"
       "AAAAAB5CAAAAAAAAcEIAAOxBAAAAAAAAAAAAAIA/}\n"
       "M2: [7, 0, 4, 0, 7, 3, 0, 0, 1]\nD2: {k1: 0.1}\nR: [0, 1, 0]\nT: [1, 0, 0]\n"),
      ("cam0: {camera_model: ds, intrinsics: [0, 0.5, 7, 7, 4, 3], distortion_model: none,\n"
       "  resolution: &size [8, 6]}\ncam1:\n  camera_model: pinhole\n  intrinsics: [7, 7, 4, 3]\n"
       "  distortion_model: radtan\n  distortion_coeffs: [0.1, 0, 0, 0]\n  resolution: *size\n"
       "  T_cn_cnm1:\n  - [1, 0, 0, 1]\n  - [0, 1, 0, 0]\n  - [0, 0, 1, 0]\n")};
}

Seeds xml_camera_seeds() {
  return {R"(<?xml version="1.0"?><opencv_storage><image_width>8</image_width><a><_>"b"</_></a>
<image_height>6</image_height><fisheye_model>1</fisheye_model><dist>0.1 0 0 0</dist><!-- c -->
<camera_matrix type_id="opencv-matrix"><data>7. 0 4 0 7 3 0 0 1</data></camera_matrix>
</opencv_storage>)"};
}

Seeds trajectory_seeds() {
  return {"# t x y z\n1.5 0 0 1 0 0 0 1\n2 nan 0 0 0 0 0 1\n", "1 0 0 0 0 1 0 0 0 0 1 2\n",
          "1,0,0,0,0,1,0,0,0,0,1,2,0,0,0,1", "0 0 1\n1 0 0 0\n0 1 0 0\n0 0 1 2\n0 0 0 1\n"};
}

Seeds colmap_rig_seeds() {
  return {"1 FOV 8 6 7 7 4 3 0.9\n2 EUCM 8 6 7 7 4 3 0.6 1\n3 EQUIRECTANGULAR 8 4 8 4\n" +
          next_file + "1 1 0 0 0 0 0 2 1 a\n\n2 1 0 0 0 1 0 2 2 b\n" + next_file +
          "1 3 CAMERA 1 IMU 1 0 CAMERA 2 1 1 0 0 0 1 0 0\n" + next_file +
          "1 1 1 0 0 0 0 0 2 2 CAMERA 1 1 CAMERA 2 2\n"};
}

}  // namespace rayster::test
