// Says why another renderer's depth differs from the rays'.
//
// search/ proposes cameras and encodings, and scores them on a sample of the pixels. The scene is
// then traced through each promising camera, and compare.hpp holds the file against it at every
// pixel. causes/ looks at what is left, and puts each family of mistakes into words.
#pragma once

#include "rayster/diagnose/explanation.hpp"

namespace rayster::diagnosis {

struct Diagnosis {
  /// Without its text, JSON and picture. The classes and counts are those of the file as it is.
  MatchReport report;
  Image<float> meant_depth;
  Image<float> shown;  ///< the file's values, with 0 for what looks like its background
  /// Of a mismatch that has causes other than `unknown` and `empty`.
  std::optional<Explanation> explanation;
};

/// `camera` has its planes, and `map` is valid.
Diagnosis diagnose(const DepthMap& map, const SceneCamera& camera, const Tracer& tracer,
                   const MatchSettings& settings);

}  // namespace rayster::diagnosis
