// Surfaces that one renderer drew and the other left out. A cause counts only if the file shows
// what lies behind them.
#include <map>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "rayster/diagnose/causes/clipping.hpp"
#include "rayster/diagnose/causes/residual.hpp"
#include "rayster/diagnose/numbers.hpp"
#include "rayster/diagnose/rasterize.hpp"
#include "rayster/match/nearby.hpp"

namespace rayster::diagnosis {

namespace {

struct Omission {
  Cause cause;
  Reference reference;
};

std::optional<Omission> culling(const Reference& reference, const std::vector<glm::ivec2>& passed,
                                bool backs) {
  const LeftOut is_culled = [scene = reference.scene, camera = reference.camera.pinhole(), backs](
                                TriangleId id, glm::dvec2 ndc) {
    return is_back_face(*scene, camera, id, ndc) == backs;
  };
  const auto count = std::ranges::count_if(passed, [&](glm::ivec2 pixel) {
    return is_culled(reference.triangles.at(pixel.x, pixel.y),
                     reference.camera.ray_through(pixel).ndc);
  });
  // Fronts are most of any picture, so leaving them out changes most of it.
  const auto hits = std::ssize(reference.triangles.pixels) -
                    std::ranges::count(reference.triangles.pixels, TriangleId{});
  if (count == 0 || (!backs && 2 * count < hits)) return std::nullopt;
  return Omission{{"culled", backs ? "That renderer hides the backs of triangles. Turn its culling "
                                     "off, or compare with `cull`."
                                   : "That renderer hides the fronts of triangles: it culls, and "
                                     "the winding is reversed. Turn its culling off."},
                  peeled(reference, is_culled)};
}

// The objects that the file sees past at nearly all their pixels.
std::set<ObjectId> absent_objects(const Reference& reference,
                                  const std::vector<glm::ivec2>& passed) {
  const std::vector<Instance>& instances = reference.scene->instances;
  std::vector<glm::i64vec2> of_instances(instances.size(), glm::i64vec2(0));  // passed, and all
  for (const glm::ivec2 pixel : passed) {
    ++of_instances[reference.triangles.at(pixel.x, pixel.y).instance].x;
  }
  for (const TriangleId hit : reference.triangles.pixels) {
    if (hit) ++of_instances[hit.instance].y;
  }
  std::map<ObjectId, glm::i64vec2> of_objects;
  for (std::size_t i = 0; i < instances.size(); ++i) {
    if (of_instances[i].y > 0)
      of_objects.try_emplace(instances[i].id, 0).first->second += of_instances[i];
  }
  std::set<ObjectId> absent;
  for (const auto& [id, count] : of_objects) {
    if (count.x >= 2 && 4 * count.x >= 3 * count.y) absent.insert(id);
  }
  return absent;
}

Cause missing_cause(const std::set<ObjectId>& ids, const SceneData& scene) {
  std::vector<std::string> names;
  for (const ObjectId id : ids) {
    const bool named = id - 1 < scene.object_names.size() && !scene.object_names[id - 1].empty();
    names.push_back(named ? fmt::format("\"{}\" (id {})", scene.object_names[id - 1], id)
                          : fmt::format("the object of id {}", id));
  }
  if (names.size() > 6) {
    names.resize(5);
    names.push_back(fmt::format("{} more", ids.size() - 5));
  }
  return {"missing-object",
          fmt::format("The file lacks {}, and shows what is behind. Check that it was added and is "
                      "visible, and that its material writes depth.",
                      fmt::join(names, ", ")),
          {{"id", *ids.begin()}, {"objects", ids.size()}}};
}

class VisibilitySearch {
 public:
  VisibilitySearch(const Problem& problem, Explanation& explanation)
      : problem_(problem), explanation_(explanation) {}

  // Takes the omission that explains the most, if any does.
  bool step() {
    const Reference& reference = *explanation_.reference;
    const std::vector<glm::ivec2> passed = pixels_seen_past(problem_.file, explanation_);
    best_.reset();
    for (const bool backs : {true, false}) {
      if (!has("culled")) consider(culling(reference, passed, backs));
    }
    std::set<ObjectId> absent = absent_objects(reference, passed);
    if (!absent.empty()) {
      absent.insert(missing_.begin(), missing_.end());
      const LeftOut is_absent = [scene = reference.scene, absent](TriangleId id, glm::dvec2) {
        return absent.contains(scene->instances[id.instance].id);
      };
      consider(Omission{missing_cause(absent, *reference.scene), peeled(reference, is_absent)});
    }
    if (const auto clipping = find_clipping(problem_, explanation_, passed);
        clipping && !has("clipped")) {
      Reference clipped = problem_.tracer.render(clipping->camera);
      if (reference.is_left_out) clipped = peeled(std::move(clipped), reference.is_left_out);
      consider(Omission{clipping->cause, std::move(clipped)});
    }
    if (!best_) return false;

    if (best_->cause.id == "missing-object") {
      missing_ = absent;
      explanation_.complexity -= static_cast<double>(std::erase_if(
          explanation_.causes, [](const Cause& cause) { return cause.id == "missing-object"; }));
    }
    explanation_.add(std::move(best_->cause));
    explanation_.reference = std::make_shared<Reference>(std::move(best_->reference));
    explanation_.comparison = std::move(best_comparison_);
    return true;
  }

 private:
  bool has(const std::string& id) const {
    return std::ranges::count(explanation_.causes, id, &Cause::id) > 0;
  }

  // Of the pixels that it changes, most must have been unexplained, and few may be afterwards. The
  // exception is an omission behind which the next one shows.
  void consider(std::optional<Omission> omission) {
    if (!omission) return;
    DepthComparison after =
        compare(explanation_.decoder(problem_.file), omission->reference, explanation_.tolerances);
    std::size_t mended = 0, broken = 0, still = 0;
    for (std::size_t i = 0; i < after.depth.pixels.size(); ++i) {
      if (omission->reference.triangles.pixels[i] == explanation_.reference->triangles.pixels[i])
        continue;
      const bool was = explanation_.comparison.report.classes.pixels[i] == PixelClass::unexplained;
      const bool is = after.report.classes.pixels[i] == PixelClass::unexplained;
      if (was || is) ++(was && is ? still : (was ? mended : broken));
    }
    const std::size_t left = after.report.unexplained;
    if (mended < (left == 0 ? 1 : 3) || 10 * broken > mended || still > 2 * mended) return;
    if (best_ && left == best_comparison_.report.unexplained) {
      best_->cause.alternatives.push_back(omission->cause.id);
    }
    if (best_ && left >= best_comparison_.report.unexplained) return;
    best_ = std::move(omission);
    best_comparison_ = std::move(after);
  }

  const Problem& problem_;
  Explanation& explanation_;
  std::set<ObjectId> missing_;
  std::optional<Omission> best_;
  DepthComparison best_comparison_;
};

}  // namespace

void explain_visibility(const Problem& problem, Explanation& explanation) {
  VisibilitySearch search(problem, explanation);
  for (int round = 0; round < 4 && explanation.remaining() > 0 && search.step(); ++round) {
    explain_snapping(problem, explanation);  // or the next round would blame a plane for it
  }
}

}  // namespace rayster::diagnosis
