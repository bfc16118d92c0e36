// Both renderers' depths from one view state, and what they say of a pixel.
#pragma once

#include "rayster/match/both_views.hpp"
#include "viewer/render/view_state.hpp"

namespace rayster::viewer {

struct Analysis {
  ViewState view_state;  ///< keeps alive the scene that `views` refers to
  BothViews views;
  MatchReport report;
};

/// What one renderer found behind a pixel.
struct Finding {
  double depth = 0;
  std::string object;  ///< its id and name, and the triangle
};

struct Inspection {
  glm::ivec2 pixel{0};
  std::optional<Finding> raster, ray;
  std::optional<Coordinates> point;  ///< the ray's, or else the rasterizer's
  PixelVerdict verdict;
};

/// `pixel` is (column, row), with row 0 at the top.
Inspection inspect(const Analysis& analysis, glm::ivec2 pixel);

const char* name_of(PixelClass kind);

/// Its lines: a label and the values.
struct InspectionRow {
  std::string label;
  std::vector<double> values;
};
std::vector<InspectionRow> coordinate_rows(const Coordinates& point);

/// For a terminal or the clipboard, with all the digits that a float has.
std::string inspection_text(const Inspection& inspection);

/// The first pixel after `start`, in reading order and round again, that is unexplained; or else
/// the first such edge pixel.
std::optional<glm::ivec2> next_difference(const MatchReport& report,
                                          std::optional<glm::ivec2> start);

}  // namespace rayster::viewer
