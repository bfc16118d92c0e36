#include "rayster/diagnose/diagnose.hpp"

#include <algorithm>

#include "rayster/diagnose/causes/empty.hpp"
#include "rayster/diagnose/causes/residual.hpp"
#include "rayster/diagnose/search/search.hpp"

namespace rayster::diagnosis {

namespace {

Image<float> shown_values(const DepthFile& file, const Reference& meant) {
  const bool has_background = std::ranges::count(meant.triangles.pixels, TriangleId{}) > 0;
  Image<float> values(file.size());
  std::ranges::transform(file.values().pixels, values.pixels.begin(), [&](double value) {
    return file.looks_like_background(value, has_background) ? 0 : std::clamp(value, -1e38, 1e38);
  });
  return values;
}

MatchReport report_of(const Explanation& explanation, double outliers) {
  MatchReport report = explanation.comparison.report;
  report.outliers = static_cast<std::size_t>(outliers * static_cast<double>(report.covered));
  report.remaining = report.unexplained;
  report.notes = explanation.notes;
  return report;
}

void add_causes(const Problem& problem, Explanation best, Diagnosis& result) {
  MatchReport& report = result.report;
  report.causes = best.causes;
  report.notes = best.notes;
  report.remaining = best.remaining();
  // Fewer are stray pixels, which the report only counts.
  if (best.causes.empty() || (best.remaining() > std::max<std::size_t>(report.outliers, 30) &&
                              20 * best.remaining() > best.comparison.report.covered)) {
    report.causes.push_back(unknown_cause(problem, best));
  }
  if (best.causes.empty()) return;
  const CameraModel& camera = best.reference->camera;
  if (!have_one_camera(best.hypothesis, null_hypothesis(problem)) ||
      camera.planes() != problem.meant.camera.planes()) {
    report.corrected_camera = camera.source();
  }
  result.explanation = std::move(best);
}

}  // namespace

Diagnosis diagnose(const DepthMap& map, const SceneCamera& camera, const Tracer& tracer,
                   const MatchSettings& settings) {
  const DepthFile file(map, !settings.tolerance);
  const auto meant = std::make_shared<const Reference>(tracer.render({camera, file.size()}));
  const Problem problem{file,
                        tracer,
                        *meant,
                        {settings.tolerance.value_or(0), settings.subpixel_bits.value_or(8),
                         settings.render.depth_mode != DepthMode::reversed},
                        !settings.subpixel_bits};
  Explanation as_given{
      .hypothesis = null_hypothesis(problem), .tolerances = problem.tolerances, .reference = meant};
  as_given.compare_again(file);
  explain_snapping(problem, as_given);
  explain_slivers(problem, as_given);

  Diagnosis result{report_of(as_given, settings.outliers), meant->depth,
                   shown_values(file, *meant)};
  if (!result.report.matches()) {
    if (const std::optional<Cause> empty = empty_cause(problem)) {
      result.report.causes = {*empty};
      return result;
    }
    Explanation best = find_explanation(problem, as_given);
    if (best.causes.empty()) result.report = report_of(best, settings.outliers);  // a rounded pose
    if (!result.report.matches()) add_causes(problem, std::move(best), result);
  }
  std::vector<std::string>& notes = result.report.notes;
  if (!file.quantization().note.empty()) notes.insert(notes.begin(), file.quantization().note);
  if (!result.explanation && std::ranges::count(meant->triangles.pixels, TriangleId{}) ==
                                 std::ssize(meant->triangles.pixels)) {
    notes.push_back(why_camera_sees_nothing(problem));
  }
  return result;
}

}  // namespace rayster::diagnosis
