#include "rayster/diagnose/search/fitter.hpp"

#include <utility>

#include <glm/matrix.hpp>

#include "rayster/diagnose/causes/picture.hpp"
#include "rayster/diagnose/causes/pose.hpp"
#include "rayster/diagnose/numbers.hpp"
#include "rayster/diagnose/search/fit_camera.hpp"
#include "rayster/diagnose/search/fit_encoding.hpp"

namespace rayster::diagnosis {

namespace {

bool is_one_family(const Encoding& a, Encoding b) {
  if (a.parameters > 0) {
    b.gain = a.gain;
    b.bias = a.bias;
  }
  return a == b;
}

}  // namespace

// What the values mean shows only once the pictures are aligned, and the other way round. So fit
// the camera with the likeliest encodings, and again if the fit suggests another.
void Fitter::fit_from(Hypothesis start, const Freedom& freedom, double doubt) {
  start.freedom = freedom;
  const auto likeliest = [&](const Observation& seen, double price) {
    return std::ranges::max(fit_encodings(seen, problem_), {},
                            [&](const FittedEncoding& fit) {
                              const double complexity = complexity_of(fit.encoding, problem_.file);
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

double Fitter::merit_of(const Hypothesis& fit) const {
  return fit.score - 0.1 * complexity_of(fit.encoding, problem_.file);
}

// A rigid fit may have walked from a confused pose back towards the one that was meant.
void Fitter::drop_needless_confusions(Hypothesis& fit) const {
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
void Fitter::add_fitted(Hypothesis fit) {
  if (!(fit.score > candidates_.top_score() - 0.7)) return;
  // With a camera to fit as well, a slight encoding can follow the snapping closely.
  fit.encoding = plainer_encoding(fit.encoding, observe(problem_, few_, fit), problem_.file, 50)
                     .value_or(fit.encoding);
  fit = fit_camera(problem_, candidates_.samples(), fit, 0.03);
  if (fit.freedom.rigid && !fit.confusions.empty()) drop_needless_confusions(fit);
  Hypothesis round = fit;
  for (const double slack : {0.25, 0.1, 0.02, 0.004}) {
    const Warp before = std::exchange(round.warp, rounded(fit.warp, problem_.meant.camera, slack));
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

}  // namespace rayster::diagnosis
