#include "rayster/diagnose/search/samples.hpp"

#include <random>

#include <glm/geometric.hpp>

#include "rayster/diagnose/numbers.hpp"

namespace rayster::diagnosis {

namespace {

template <typename Wanted>
PixelSamples samples_where(const Problem& problem, std::size_t count, std::size_t background_count,
                           const Wanted& is_wanted) {
  const DepthFile& file = problem.file;
  const bool has_background = std::ranges::count(problem.meant.triangles.pixels, TriangleId{}) > 0;
  Image<float> surface(file.size());
  std::ranges::transform(file.values().pixels, surface.pixels.begin(), [&](double value) {
    return file.looks_like_background(value, has_background) ? 0 : std::clamp(value, -1e38, 1e38);
  });
  std::array<std::vector<glm::ivec2>, 2> kinds;
  for (glm::ivec2 pixel(0); pixel.y < file.size().y; ++pixel.y) {
    for (pixel.x = 0; pixel.x < file.size().x; ++pixel.x) {
      const bool blank = surface.at(pixel.x, pixel.y) == 0;
      if (!blank && file.is_saturated(file.values().at(pixel.x, pixel.y))) continue;
      if (is_wanted(surface, pixel)) kinds.at(blank ? 1 : 0).push_back(pixel);
    }
  }
  // At random, since a regular choice could fall in step with the rows.
  std::minstd_rand random;
  const auto thin_out = [&](std::vector<glm::ivec2>& pixels, std::size_t kept) {
    kept = std::min(kept, pixels.size());
    for (std::size_t i = 0; i < kept; ++i) {
      std::swap(pixels[i], pixels[i + random() % (pixels.size() - i)]);
    }
    pixels.resize(kept);
  };
  thin_out(kinds[0], count);
  thin_out(kinds[1], background_count);

  PixelSamples samples{.background = std::move(kinds[1])};
  for (const glm::ivec2 pixel : kinds[0]) {
    const double value = file.values().at(pixel.x, pixel.y);
    samples.surface.push_back({pixel, value, file.step_at(value)});
  }
  if (samples.surface.empty()) return samples;
  std::ranges::stable_sort(samples.surface, {}, &PixelSample::value);
  const std::size_t last = samples.surface.size() - 1;
  const double low = samples.surface[last / 20].value;
  samples.spread = samples.surface[last - last / 20].value - low;
  if (!(samples.spread > 1e-6 * std::abs(low))) samples.spread = 0.1 * std::abs(low);  // one wall
  return samples;
}

struct SampleRays {
  void add(const CameraModel& camera, glm::ivec2 pixel, bool through) {
    const ViewRay ray = camera.ray_through(pixel);
    const Pose& pose = camera.source().pose;
    // The far plane is left out, since the other renderer's may lie beyond it.
    world.push_back({pose.eye + pose.world_from_view * ray.origin,
                     ray.sideways ? glm::dvec3(0) : pose.world_from_view * ray.direction,
                     ray.depth_at(1)});
    view.push_back(ray);
    sees_through_backs.push_back(through);
  }
  bool meets_back(const Hit& hit, std::size_t i) const {
    return glm::dot(glm::dvec3(hit.normal), world[i].direction) > 0;
  }

  std::vector<Ray> world;
  std::vector<ViewRay> view;
  std::vector<bool> sees_through_backs;
};

// Casts on from the back faces that are to be seen through.
void pass_back_faces(const Tracer& tracer, const SampleRays& rays, std::vector<Hit>& hits) {
  for (int layer = 0; layer < 3; ++layer) {
    std::vector<std::size_t> indices;
    std::vector<Ray> onward;
    for (std::size_t i = 0; i < hits.size(); ++i) {
      if (!rays.sees_through_backs[i] || !rays.meets_back(hits[i], i)) continue;
      indices.push_back(i);
      onward.push_back(rays.world[i]);
      onward.back().t_min = hits[i].t + 1e-5 * std::abs(hits[i].t);
    }
    if (onward.empty()) return;
    const std::vector<Hit> behind = tracer.cast(onward);
    for (std::size_t i = 0; i < indices.size(); ++i) hits[indices[i]] = behind[i];
  }
}

// The error of a prediction in the file's own unit, and the least that tells anything.
struct PredictionError {
  PredictionError(const Correspondence& pair, const Encoding& encoding) {
    const LinearPair linear = linear_pair(pair, encoding);
    const double gain = std::abs(encoding.gain / linear.y_per_value);
    size = std::abs((linear.y - encoding.bias - encoding.gain * linear.x) / linear.y_per_value);
    per_pixel = gain * glm::length(linear.x_slope);
    per_fraction = gain * std::abs(linear.x_per_depth * pair.depth);
  }
  double size, per_pixel, per_fraction;
};

}  // namespace

PixelSamples choose_samples(const Problem& problem, std::size_t count) {
  return samples_where(problem, count, count / 5, [](const auto&, glm::ivec2) { return true; });
}

PixelSamples choose_outline_samples(const Problem& problem, std::size_t count) {
  return samples_where(problem, count, count, [](const Image<float>& values, glm::ivec2 pixel) {
    return bend_at(values, pixel) > 0.01 * std::abs(values.at(pixel.x, pixel.y));
  });
}

std::vector<Observation> observe(const Problem& problem, const PixelSamples& samples,
                                 std::span<const Hypothesis> hypotheses) {
  const glm::ivec2 size = problem.file.size();
  SampleRays rays;
  std::vector<CameraModel> cameras;
  for (const Hypothesis& hypothesis : hypotheses) {
    const CameraModel& camera = cameras.emplace_back(camera_of(hypothesis, problem.meant.camera));
    const auto add = [&](glm::ivec2 pixel) {
      rays.add(camera, flipped(pixel, hypothesis.flip, size), hypothesis.sees_through_backs);
    };
    for (const PixelSample& sample : samples.surface) add(sample.pixel);
    std::ranges::for_each(samples.background, add);
  }
  const std::vector<Hit> first = problem.tracer.cast(rays.world);
  std::vector<Hit> hits = first;
  pass_back_faces(problem.tracer, rays, hits);

  const std::size_t each = samples.surface.size() + samples.background.size();
  std::vector<Observation> observations;
  for (std::size_t h = 0; h < hypotheses.size(); ++h) {
    Observation seen{.samples = samples.surface.size(), .spread = samples.spread};
    seen.pairs.reserve(seen.samples);
    // Distortion is left out of the derivatives, which only steer.
    const ViewRay corner = cameras[h].pinhole_ray_at({0, 0});
    const std::array beside{cameras[h].pinhole_ray_at({1, 0}), cameras[h].pinhole_ray_at({0, 1})};
    for (std::size_t k = 0; k < each; ++k) {
      const std::size_t i = h * each + k;
      seen.back_faces += rays.meets_back(first[i], i) ? 1.0 / each : 0;
      if (!std::isfinite(hits[i].t)) continue;
      if (k >= seen.samples) {
        seen.covered_background += 1.0 / samples.background.size();
        continue;
      }
      const ViewRay& ray = rays.view[i];
      const PixelSample& sample = samples.surface[k];
      Correspondence pair{sample, glm::dvec2(flipped(sample.pixel, hypotheses[h].flip, size)) + 0.5,
                          ray, hits[i].t,
                          glm::dvec3(hits[i].normal) * hypotheses[h].pose.world_from_view};
      for (int axis = 0; axis < 2; ++axis) {
        const ViewRay& next = beside.at(axis);
        pair.slope[axis] =
            glm::dot(pair.normal, corner.point_at(pair.depth) - next.point_at(pair.depth)) /
            glm::dot(pair.normal, ray.direction);
        pair.stretch_slope[axis] = glm::dot(ray.direction, next.direction - corner.direction) /
                                   (ray.stretch * ray.stretch);
      }
      if (std::isfinite(pair.slope.x + pair.slope.y)) seen.pairs.push_back(pair);
    }
    observations.push_back(std::move(seen));
  }
  return observations;
}

Observation observe(const Problem& problem, const PixelSamples& samples,
                    const Hypothesis& hypothesis) {
  return std::move(observe(problem, samples, std::span(&hypothesis, 1))[0]);
}

LinearPair linear_pair(const Correspondence& pair, const Encoding& encoding) {
  const double value = pair.sample.value, stretch = encoding.radial ? pair.ray.stretch : 1;
  LinearPair linear{encoding.curve_at(pair.depth, pair.ray), encoding.linearize(value), stretch};
  if (encoding.curve == Encoding::Curve::reciprocal) linear.x_per_depth = -linear.x / pair.depth;
  if (encoding.curve == Encoding::Curve::logarithm) {
    linear.x_per_depth = stretch / (stretch * pair.depth + encoding.shift);
  }
  if (encoding.curve == Encoding::Curve::ndc_z) {
    linear.x_per_depth = -1 / pair.ray.fragment_at(linear.x).depth_per_z;
  }
  linear.x_slope = linear.x_per_depth *
                   (encoding.radial ? pair.slope + pair.depth * pair.stretch_slope : pair.slope);
  linear.y_step = encoding.transfer == Encoding::Transfer::none
                      ? pair.sample.step
                      : std::abs(encoding.linearize(value + pair.sample.step) - linear.y);
  linear.y_per_value = linear.y_step / pair.sample.step;
  return linear;
}

double score_of(const Observation& observation, const Encoding& encoding) {
  double sum = 0;
  for (const Correspondence& pair : observation.pairs) {
    const PredictionError error(pair, encoding);
    // Less than a step, a float's error or the snapping distance earns nothing more.
    const double counted = std::max(error.size, pair.sample.step) + 1e-5 * observation.spread +
                           2e-6 * error.per_fraction + error.per_pixel / 512;
    if (counted < observation.spread) sum += std::log(observation.spread / counted);
  }
  return sum / std::max<std::size_t>(observation.samples, 1) - observation.covered_background;
}

double inlier_fraction(const Observation& observation, const Encoding& encoding) {
  const auto is_inlier = [&](const Correspondence& pair) {
    const PredictionError error(pair, encoding);
    return error.size <= pair.sample.step + 1e-3 * error.per_fraction + error.per_pixel / 16;
  };
  return static_cast<double>(std::ranges::count_if(observation.pairs, is_inlier)) /
         std::max<std::size_t>(observation.samples, 1);
}

double monotonic_score(const Observation& observation) {
  double best = 0;
  for (const bool radial : {false, true}) {
    std::vector<double> depths;
    for (const Correspondence& pair : observation.pairs) {
      depths.push_back(radial ? pair.depth * pair.ray.stretch : pair.depth);
    }
    const double spread = quantile(depths, 0.9) - quantile(depths, 0.1);
    double sum = 0;
    for (std::size_t i = 1; i < depths.size(); ++i) {
      const double gap = std::abs(depths[i] - depths[i - 1]) + 1e-3 * spread;
      if (gap < spread) sum += std::log(spread / gap);
    }
    best = std::max(best, sum / std::max<std::size_t>(observation.samples, 1));
  }
  return best - observation.covered_background;
}

}  // namespace rayster::diagnosis
