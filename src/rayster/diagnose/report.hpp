// A match or a diagnosis as text, as JSON and as a picture.
#pragma once

#include "rayster/diagnose/diagnose.hpp"

namespace rayster::diagnosis {

/// Of rays against the rasterizer.
void write_text_and_json(MatchReport& report, const Comparison& comparison);

/// `camera_json` is the text of the corrected camera, if there is one.
void write_text_and_json(Diagnosis& diagnosis, const std::string& camera_json);

Image<Rgba8> picture_of(const Diagnosis& diagnosis, const DepthMap& map);

}  // namespace rayster::diagnosis
