// FileStorage fixes no names, so these are the ones of OpenCV's samples and tutorials, of ROS, and
// of the programs that are configured with it, such as ORB-SLAM.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "rayster/io/text/json.hpp"

namespace rayster {

/// Finds camera_matrix, cameraMatrix and "Camera Matrix" alike, as "cameramatrix".
class CalibrationKeys {
 public:
  /// The keys of an object. If they hold no lens, those of the first object in it that does are
  /// added, or those of a stereo pair's first camera: M1 as M, and left_D as D.
  explicit CalibrationKeys(const Json& json, int depth = 0);

  /// The first of these that is there, and is not empty.
  std::optional<Json> find(const Json::Names& names) const;

  bool has_lens() const;
  std::optional<Json> camera_matrix() const;
  /// A list, or an object that names them.
  std::optional<Json> coefficients() const;
  /// Where there are no `coefficients`: a list that is as long as they would be.
  std::optional<Json> unknown_coefficients() const;

  /// The keys of a stereo pair's second camera.
  std::optional<CalibrationKeys> second_camera() const;
  /// An object with one more lens, which is not read.
  const std::optional<Json>& other_lens() const { return other_lens_; }

 private:
  using Values = std::map<std::string, Json, std::less<>>;

  explicit CalibrationKeys(Values values) : values_(std::move(values)) {}
  /// Those that begin or end with `mark`, without it.
  CalibrationKeys marked(std::string_view mark) const;
  void add(const Values& stronger);

  Values values_, second_;
  std::optional<Json> other_lens_;
};

/// In lower case, and with nothing between its words.
std::string plain_name(std::string_view name);

}  // namespace rayster
