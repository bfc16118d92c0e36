#include "rayster/diagnose/search/shortlist.hpp"

#include <algorithm>
#include <numeric>

namespace rayster::diagnosis {

namespace {

// Each of `poses` with each flip, and with and without the lens's distortion.
std::vector<Hypothesis> variants_of(const Problem& problem, const std::vector<Hypothesis>& poses) {
  std::vector<Hypothesis> variants;
  for (const bool pinhole : {false, true}) {
    if (pinhole && !problem.meant.camera.source().distortion) break;
    for (const glm::bvec2 flip : all_flips) {
      for (Hypothesis variant : poses) {
        if (variant.confusions.size() > 1 && (flip.x || pinhole)) continue;
        // A half turn of the view space would undo the flips, and pass for a shift.
        if (variant.rarity > 0.4 && (flip.x || flip.y)) continue;
        variant.flip = flip;
        variant.ignores_distortion = pinhole;
        variants.push_back(std::move(variant));
      }
    }
  }
  return variants;
}

}  // namespace

std::vector<Hypothesis> shortlist(const Problem& problem, const PixelSamples& samples,
                                  const std::vector<Hypothesis>& poses) {
  std::vector<Hypothesis> all = variants_of(problem, poses);
  std::vector<glm::dvec2> scores;
  for (std::size_t begin = 0; begin < all.size(); begin = scores.size()) {
    const std::size_t batch = std::min<std::size_t>(all.size() - begin, 200);
    for (const Observation& seen :
         observe(problem, samples, std::span(all).subspan(begin, batch))) {
      Hypothesis tried = all[scores.size()];
      const double price =
          0.05 * (tried.confusions.size() + tried.rarity + tried.flip.x + tried.flip.y +
                  tried.ignores_distortion + tried.sees_through_backs);
      scores.emplace_back(monotonic_score(seen) - price, score_of(seen, tried.encoding) - price);
      // From outside a room, a renderer that culls sees quite another picture.
      if (seen.back_faces > 0.3 && !tried.sees_through_backs && !tried.flip.x) {
        tried.sees_through_backs = true;
        all.push_back(std::move(tried));
      }
    }
  }
  std::vector<std::size_t> order(all.size()), chosen;
  std::iota(order.begin(), order.end(), 0);
  for (const int kind : {0, 1}) {
    std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) { return scores[i][kind]; });
    for (std::size_t rank = 0; rank < std::min<std::size_t>(kind == 0 ? 4 : 2, order.size());
         ++rank) {
      const std::size_t i = order[rank];
      if (std::ranges::count(chosen, i) == 0 && scores[i][kind] > scores[order[0]][kind] - 1.5) {
        chosen.push_back(i);
      }
    }
  }
  std::ranges::sort(chosen);  // the commoner first
  std::vector<Hypothesis> best(chosen.size());
  std::ranges::transform(chosen, best.begin(), [&](std::size_t i) { return all[i]; });
  return best;
}

}  // namespace rayster::diagnosis
