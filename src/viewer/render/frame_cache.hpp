#pragma once

#include <deque>

#include "rayster/render/film.hpp"
#include "viewer/render/analysis.hpp"
#include "viewer/render/picture.hpp"

namespace rayster::viewer {

/// A stage on the GPU.
struct Upload {
  explicit Upload(std::shared_ptr<const Stage> loaded)
      : stage(std::move(loaded)), renderer(stage->scene) {}

  std::shared_ptr<const Stage> stage;
  Renderer renderer;
};

/// How far a mode's picture has come.
struct Progress {
  int samples = 0, wanted = 1;  ///< for each pixel; there is no picture before the first
  double seconds = 0;           ///< spent on it

  bool finished() const { return samples == wanted; }
};

/// Every mode's picture from one vantage. Each is made in short steps, when it is asked for, and
/// kept. A finished view is what `rayster render` writes, byte for byte.
class Canvas {
 public:
  Canvas(std::shared_ptr<Upload> upload, Vantage vantage);

  const Vantage& vantage() const { return vantage_; }

  void step(Mode mode);
  Progress progress(Mode mode) const;
  /// Only once it has a sample.
  Picture picture(Mode mode, const Display& display);

  /// A step towards `analysis`, which is null until then.
  void analyse();
  const std::shared_ptr<const Analysis>& analysis() const { return analysis_; }

 private:
  struct Shading {
    std::vector<Tile> tiles;
    std::deque<Film> films;  // one for each tile
    double seconds = 0;
  };
  // Data come in strips of rows, from the bottom up.
  struct Strips {
    int next_row = 0;
    DataImages data;
  };

  void shade(View view);
  void trace_strip(Strips& strips, const std::set<Attribute>& attributes);
  void judge_strip();
  void draw_data(Mode mode);
  int strip_rows() const;

  std::shared_ptr<Upload> upload_;
  Vantage vantage_;
  glm::ivec2 size_;
  std::map<View, Shading> shadings_;
  std::map<Mode, Picture> data_pictures_;
  std::map<Mode, double> data_seconds_;
  Strips depths_, normals_;
  std::shared_ptr<Analysis> unjudged_;
  int judged_rows_ = 0;
  std::shared_ptr<const Analysis> analysis_;
};

/// The world point that the ray through a pixel's centre hits.
std::optional<glm::dvec3> surface_at(Renderer& renderer, const Vantage& vantage, glm::ivec2 pixel);

}  // namespace rayster::viewer
