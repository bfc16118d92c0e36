#include "rayster/diagnose/search/search.hpp"

#include <numeric>
#include <utility>

#include <glm/matrix.hpp>

#include "rayster/base/parallel.hpp"
#include "rayster/diagnose/causes/picture.hpp"
#include "rayster/diagnose/causes/pose.hpp"
#include "rayster/diagnose/numbers.hpp"
#include "rayster/diagnose/search/align.hpp"
#include "rayster/diagnose/search/candidates.hpp"
#include "rayster/diagnose/search/fit_camera.hpp"
#include "rayster/diagnose/search/fit_encoding.hpp"

namespace rayster::diagnosis {

namespace {

constexpr std::array<glm::bvec2, 4> all_flips{
    {{false, false}, {false, true}, {true, false}, {true, true}}};

bool is_one_family(const Encoding& a, Encoding b) {
  if (a.parameters > 0) {
    b.gain = a.gain;
    b.bias = a.bias;
  }
  return a == b;
}

class Search {
 public:
  Search(const Problem& problem, const Explanation& as_given)
      : problem_(problem),
        right_(as_given.hypothesis),
        candidates_(problem, as_given),
        few_(choose_samples(problem, 500)) {}

  Explanation run() {
    bool done = candidates_.verify() || few_.surface.size() < 4;
    for (const auto stage :
         {&Search::try_small_errors, &Search::try_flips, &Search::try_confusions, &Search::try_fits,
          &Search::try_alignments, &Search::try_other_fits, &Search::try_outlines}) {
      done = done || (this->*stage)();
    }
    return candidates_.conclude();
  }

 private:
  // Before all else, so that a rounded pose is soon found to be a match.
  bool try_small_errors() {
    if (!candidates_.is_nearly_right()) return false;
    for (const Freedom freedom : {Freedom{.shift = true}, {.zoom = true}, {.rigid = true}}) {
      Hypothesis start = right_;
      start.freedom = freedom;
      add_fitted(fit_camera(problem_, few_, start, 0.1));
    }
    candidates_.add(right_);
    return candidates_.verify();
  }

  // Each of `poses` with each flip, and with and without the lens's distortion.
  std::vector<Hypothesis> variants_of(const std::vector<Hypothesis>& poses) const {
    std::vector<Hypothesis> variants;
    for (const bool pinhole : {false, true}) {
      if (pinhole && !problem_.meant.camera.source().distortion) break;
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

  bool try_flips() {
    add_best_of(variants_of({right_}), few_, 4);
    return candidates_.verify();
  }

  bool try_confusions() {
    add_best_of(variants_of(confused_poses(right_)), choose_samples(problem_, 120), 4);
    return candidates_.verify();
  }

  // The best `count` by the order of their depths, and the best two by the depths themselves.
  void add_best_of(std::vector<Hypothesis> all, const PixelSamples& samples, std::size_t count) {
    std::vector<glm::dvec2> scores;
    for (std::size_t begin = 0; begin < all.size(); begin = scores.size()) {
      const std::size_t batch = std::min<std::size_t>(all.size() - begin, 200);
      for (const Observation& seen :
           observe(problem_, samples, std::span(all).subspan(begin, batch))) {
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
      std::ranges::stable_sort(order, std::greater(),
                               [&](std::size_t i) { return scores[i][kind]; });
      for (std::size_t rank = 0; rank < std::min(kind == 0 ? count : 2, order.size()); ++rank) {
        const std::size_t i = order[rank];
        if (std::ranges::count(chosen, i) == 0 && scores[i][kind] > scores[order[0]][kind] - 1.5) {
          chosen.push_back(i);
        }
      }
    }
    std::ranges::sort(chosen);  // the commoner first
    for (const std::size_t i : chosen) candidates_.add(all[i]);
  }

  // A wrong camera may score a little above the right one while neither is aligned. So a confused
  // pose is a start before the alignments only if it stands out, and else after them.
  bool try_fits() {
    std::vector<Hypothesis> starts = candidates_.best_unfitted(12);
    std::ranges::stable_sort(starts, std::greater(), [](const Hypothesis& start) {
      return start.score - (start.confusions.empty() ? 0 : 1) - 0.2 * (start.flip.x + start.flip.y);
    });
    first_start_ = starts[0];
    return try_fits_from(first_start_);
  }

  bool try_other_fits() {
    for (const Hypothesis& start : candidates_.best_unfitted(2)) {
      const bool is_tried = start.flip == first_start_.flip && have_one_camera(start, first_start_);
      if (!is_tried && start.score > candidates_.top_score() - 1.5 && try_fits_from(start))
        return true;
    }
    return false;
  }

  bool try_fits_from(const Hypothesis& start) {
    for (const Freedom freedom : {Freedom{.shift = true},
                                  {.zoom = true},
                                  {.rigid = true},
                                  {true, true},
                                  {false, true, true}}) {
      fit_from(start, freedom, 2);
      if (candidates_.verify()) return true;
    }
    return false;
  }

  // For what is too far off for a fit to find its way.
  bool try_alignments() {
    if (candidates_.best().remaining() * 50 < candidates_.best().comparison.report.covered &&
        !candidates_.best().causes.empty()) {
      return false;
    }
    const Reference& meant = problem_.meant;
    const Reference wide = problem_.tracer.render(meant.camera.warped(wide_view));
    std::array<std::vector<Alignment>, all_flips.size()> of_flips;
    parallel_for(all_flips.size(), [&](std::size_t i) {
      of_flips.at(i) = align(few_, all_flips.at(i), meant, wide);
    });
    std::vector<Alignment> alignments;
    for (const auto& some : of_flips) alignments.insert(alignments.end(), some.begin(), some.end());
    // More freedom always fits a little better, so it has to pay its way.
    std::ranges::stable_sort(alignments, {}, [](const Alignment& a) {
      return (a.cost + 0.02) * (1 + 0.15 * (a.freedom.count() + a.flip.x + a.flip.y));
    });
    alignments.resize(std::min<std::size_t>(alignments.size(), 6));
    std::ranges::stable_sort(alignments, {}, [](const Alignment& a) { return a.freedom.count(); });
    const double least = std::ranges::min(alignments, {}, &Alignment::cost).cost;
    int rigid_left = 2;
    for (const Alignment& alignment : alignments) {
      if (alignment.cost > std::min(3 * least + 0.05, 0.9)) continue;
      Hypothesis start = right_;
      start.flip = alignment.flip;
      start.warp = alignment.warp;
      fit_from(start, alignment.freedom, 1);
      if (alignment.freedom.shift && rigid_left-- > 0) {
        start.warp = {};
        start.pose = panned(meant.camera, alignment.warp.offset);
        fit_from(start, {.rigid = true}, 2);
      }
      if (candidates_.verify()) return true;
    }
    return false;
  }

  bool try_outlines() {
    const Explanation& best = candidates_.best();
    const std::vector<glm::ivec2> left = best.comparison.unexplained_pixels();
    const auto on_outlines = std::ranges::count_if(
        left, [&](glm::ivec2 pixel) { return is_on_outline(best.reference->depth, pixel); });
    const Hypothesis own = best.hypothesis;
    const bool is_nearly_there = 2 * on_outlines >= std::ssize(left);
    const std::optional<Hypothesis> warped = candidates_.best_warped();
    if (is_nearly_there && try_outlines_from(own)) return true;
    return warped && warped->warp != own.warp &&
           (is_nearly_there || warped->score > own.score + 0.5) && try_outlines_from(*warped);
  }

  bool try_outlines_from(Hypothesis start) {
    const PixelSamples outlines = choose_outline_samples(problem_, 600);
    if (start.freedom.rigid ||
        inlier_fraction(observe(problem_, few_, start), start.encoding) < 0.8)
      return false;
    // Blended or noisy outlines tell nothing.
    if (inlier_fraction(observe(problem_, outlines, start), start.encoding) < 0.6) return false;
    if (start.freedom.count() == 0) start.freedom.shift = true;
    Hypothesis fit = fit_outlines(problem_, choose_samples(problem_, 200), outlines, start);
    const Warp fitted = fit.warp;
    for (const double slack : {0.25, 0.05, 0.0}) {
      const Warp before = std::exchange(fit.warp, rounded(fitted, problem_.meant.camera, slack));
      if (slack == 0.25 || before != fit.warp) candidates_.add(fit, true);
    }
    return candidates_.verify();
  }

  // What the values mean shows only once the pictures are aligned, and the other way round. So fit
  // the camera with the likeliest encodings, and again if the fit suggests another.
  void fit_from(Hypothesis start, const Freedom& freedom, double doubt) {
    start.freedom = freedom;
    const auto likeliest = [&](const Observation& seen, double price) {
      return std::ranges::max(fit_encodings(seen, problem_), {},
                              [&](const FittedEncoding& fit) {
                                const double complexity =
                                    complexity_of(fit.encoding, problem_.file);
                                return fit.score - price * (complexity + fit.encoding.parameters);
                              })
          .encoding;
    };
    const Observation seen = observe(problem_, few_, start);
    std::vector<Encoding> encodings{likeliest(seen, 0.15)};
    const double ratio = median_of(seen.pairs, [&](const Correspondence& pair) {
      return pair.sample.value / (pair.depth * problem_.file.unit());
    });
    if (encodings[0] != right_.encoding && std::abs(ratio - 1) < 0.25)
      encodings.push_back(right_.encoding);

    std::optional<Hypothesis> best;
    for (const Encoding& encoding : encodings) {
      start.encoding = encoding;
      Hypothesis fit = fit_camera(problem_, few_, start, doubt);
      for (int round = 0; round < 2; ++round) {
        Hypothesis other = fit;
        other.encoding = likeliest(observe(problem_, few_, fit), 0.02);
        if (is_one_family(other.encoding, fit.encoding)) break;
        other = fit_camera(problem_, few_, other, doubt / 4);
        if (!(merit_of(other) > merit_of(fit))) break;
        fit = other;
      }
      if (!best || merit_of(fit) > merit_of(*best)) best = fit;
    }
    add_fitted(*best);
  }

  double merit_of(const Hypothesis& fit) const {
    return fit.score - 0.1 * complexity_of(fit.encoding, problem_.file);
  }

  // A rigid fit may have walked from a confused pose back towards the one that was meant.
  void drop_needless_confusions(Hypothesis& fit) const {
    Hypothesis plain = fit;
    plain.confusions.clear();
    plain.rarity = 0;
    plain.confused_pose = right_.pose;
    const Observation seen = observe(problem_, few_, fit);
    const CameraModel& meant = problem_.meant.camera;
    if (glm::determinant(fit.pose.world_from_view * right_.pose.world_from_view) > 0 &&
        rigid_error(plain, seen, meant).pixels < 3 * rigid_error(fit, seen, meant).pixels) {
      fit = plain;
    }
  }

  // Fits it again to more pixels. Round numbers come first, since mistakes mostly have them.
  void add_fitted(Hypothesis fit) {
    if (!(fit.score > candidates_.top_score() - 0.7)) return;
    fit = fit_camera(problem_, candidates_.samples(), fit, 0.03);
    if (fit.freedom.rigid && !fit.confusions.empty()) drop_needless_confusions(fit);
    Hypothesis round = fit;
    for (const double slack : {0.25, 0.1, 0.02, 0.004}) {
      const Warp before =
          std::exchange(round.warp, rounded(fit.warp, problem_.meant.camera, slack));
      if (round.warp == fit.warp) break;
      if (round.warp == before) continue;
      const Observation seen = observe(problem_, candidates_.samples(), round);
      const double loss = fit.score - score_of(seen, fit_encoding(round.encoding, seen));
      const double apart = distance_between(round.warp, fit.warp, problem_.file.size());
      // A fit follows the snapping of large triangles, so a right number may score a little less.
      if (loss > (apart < 0.04 ? 0.7 : 0.02)) continue;
      if (round.warp != Warp{}) candidates_.add(round);
      fit.rarity += 0.05;
      if (apart < 0.02 && loss <= 0.02) return;
      break;
    }
    candidates_.add(fit);
  }

  const Problem& problem_;
  Hypothesis right_, first_start_;
  Candidates candidates_;
  PixelSamples few_;
};

}  // namespace

Explanation find_explanation(const Problem& problem, const Explanation& as_given) {
  return Search(problem, as_given).run();
}

}  // namespace rayster::diagnosis
