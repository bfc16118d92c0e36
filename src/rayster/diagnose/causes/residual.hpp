// The causes that show in the pixels which a camera and an encoding leave unexplained.
//
// Each function adds its cause and takes away the pixels that it explains, if the data supports it.
#pragma once

#include "rayster/diagnose/explanation.hpp"

namespace rayster::diagnosis {

/// No cause but a note: the rasterizer rounds its vertices to a coarser grid. snapping.cpp
void explain_snapping(const Problem& problem, Explanation& explanation);

/// No cause but a note: the rasterizer skips triangles of almost no area. slivers.cpp
void explain_slivers(const Problem& problem, Explanation& explanation);

/// `culled`, `missing-object` and `clipped`. visibility.cpp
void explain_visibility(const Problem& problem, Explanation& explanation);

/// `multisampled`. multisampling.cpp
bool explain_multisampling(const Problem& problem, Explanation& explanation);

/// Whether depth is off even where the surface is flattest, as by noise and not by averaging.
bool is_off_where_flat(const Explanation& explanation);

/// `sensor-noise`. noise.cpp
bool explain_noise(const Problem& problem, Explanation& explanation);

/// `unknown`, with the pattern of what remains. unknown.cpp
Cause unknown_cause(const Problem& problem, const Explanation& explanation);

/// Where the remaining pixels are in the file, as in "at (3, 4) and (5, 6)". unknown.cpp
std::string places_of_remaining(const Explanation& explanation);

}  // namespace rayster::diagnosis
