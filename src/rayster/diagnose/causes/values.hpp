// Mistakes in what the numbers mean.
#pragma once

#include "rayster/diagnose/hypothesis.hpp"

namespace rayster::diagnosis {

struct NamedEncoding {
  Encoding encoding;
  std::vector<Cause> causes;
};

/// The encodings near a fitted one that a mistake would give, the roundest first. The last has the
/// fitted numbers themselves.
std::vector<NamedEncoding> name_encoding(const Encoding& fitted, const DepthFile& file,
                                         const CameraModel& camera);

/// Those of them that are a depth buffer's values; there may be none.
std::vector<NamedEncoding> name_depth_buffer(const Encoding& fitted, const DepthFile& file,
                                             const CameraModel& camera);

/// Of a depth buffer that was turned into depth in the wrong way.
Cause relinearized_cause(const Encoding& fitted, const DepthFile& file, const CameraModel& camera);

}  // namespace rayster::diagnosis
