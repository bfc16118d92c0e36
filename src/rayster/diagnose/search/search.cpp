#include "rayster/diagnose/search/search.hpp"

#include <algorithm>
#include <utility>

#include "rayster/base/parallel.hpp"
#include "rayster/diagnose/causes/picture.hpp"
#include "rayster/diagnose/causes/pose.hpp"
#include "rayster/diagnose/search/align.hpp"
#include "rayster/diagnose/search/candidates.hpp"
#include "rayster/diagnose/search/fit_camera.hpp"
#include "rayster/diagnose/search/fitter.hpp"
#include "rayster/diagnose/search/shortlist.hpp"

namespace rayster::diagnosis {

namespace {

class Search {
 public:
  Search(const Problem& problem, const Explanation& as_given)
      : problem_(problem),
        as_given_(as_given),
        right_(as_given.hypothesis),
        candidates_(problem, as_given),
        few_(choose_samples(problem, 500)),
        fitter_(problem, few_, candidates_) {}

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
      fitter_.add_fitted(fit_camera(problem_, few_, start, 0.1));
    }
    candidates_.add(right_);
    candidates_.verify();
    return candidates_.try_any_rounding(as_given_);
  }

  bool try_flips() {
    for (const Hypothesis& guess : shortlist(problem_, few_, {right_})) candidates_.add(guess);
    return candidates_.verify();
  }

  bool try_confusions() {
    const PixelSamples samples = choose_samples(problem_, 120);
    for (const Hypothesis& guess : shortlist(problem_, samples, confused_poses(right_))) {
      candidates_.add(guess);
    }
    return candidates_.verify();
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
      fitter_.fit_from(start, freedom, 2);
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
      fitter_.fit_from(start, alignment.freedom, 1);
      if (alignment.freedom.shift && rigid_left-- > 0) {
        start.warp = {};
        start.pose = panned(meant.camera, alignment.warp.offset);
        fitter_.fit_from(start, {.rigid = true}, 2);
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

  const Problem& problem_;
  const Explanation& as_given_;
  Hypothesis right_, first_start_;
  Candidates candidates_;
  PixelSamples few_;
  Fitter fitter_;
};

}  // namespace

Explanation find_explanation(const Problem& problem, const Explanation& as_given) {
  return Search(problem, as_given).run();
}

}  // namespace rayster::diagnosis
