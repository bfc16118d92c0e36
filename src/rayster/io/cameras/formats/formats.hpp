// One reader for each format that is a single JSON, YAML or XML document. `is_...` tells it by its
// keys, and may be asked of any document. Other programs add keys, so unknown ones are no error.
#pragma once

#include "rayster/io/cameras/camera_reader.hpp"

namespace rayster {

/// The transforms.json of NeRF, instant-ngp and Nerfstudio.
bool is_nerf(const Json& json);
void read_nerf(const Json& json, CameraReader& reader);

/// What Nerfstudio's viewer saves for `ns-render camera-path`.
bool is_nerfstudio_path(const Json& json);
void read_nerfstudio_path(const Json& json, CameraReader& reader);

/// The cameras.json of 3D Gaussian Splatting.
bool is_splatting(const Json& json);
void read_splatting(const Json& json, CameraReader& reader);

/// PinholeCameraParameters, PinholeCameraTrajectory, PinholeCameraIntrinsic and ViewTrajectory.
bool is_open3d(const Json& json);
void read_open3d(const Json& json, CameraReader& reader);

/// The scene_camera.json of the BOP benchmark.
bool is_bop(const Json& json);
void read_bop(const Json& json, CameraReader& reader);

/// The toJSON() of a camera, or of an object with cameras among its children.
bool is_threejs(const Json& json);
void read_threejs(const Json& json, CameraReader& reader);

/// A camchain, or the sensor.yaml of one camera as the EuRoC data sets have it.
bool is_kalibr(const Json& json);
void read_kalibr(const Json& json, CameraReader& reader);

/// A text that is only K: 3 x 3 as beside 7-Scenes, 4 x 4 as in ScanNet, or the P0 of KITTI's
/// calib.txt. False for any other.
bool read_matrix_text(std::string_view text, CameraReader& reader);

/// OpenCV's FileStorage, ROS's CameraInfo as a calibration file or as a printed message, and any
/// other object with a K or with fx, fy, cx and cy.
bool is_calibration(const Json& json);
void read_calibration(const Json& json, CameraReader& reader);

}  // namespace rayster
