#include "rayster/diagnose/fit.hpp"

#include <cmath>

#include <glm/geometric.hpp>

namespace rayster {

namespace {

// A probe, and what the truth has at its place.
struct Pair {
  glm::dvec2 position;
  double value;
  double quantity;
  glm::dvec2 slope;  // of the quantity, for each pixel of the file
};

struct Pairing {
  std::vector<Pair> pairs;
  std::size_t unpaired = 0;  // covered in one picture only
};

// The change of z with NDC x and y across a triangle. See `footprint_of`.
glm::dvec2 z_slope(const Truth& truth, TriangleId id) {
  const Camera& camera = truth.optics.pinhole();
  const Instance& instance = truth.scene.instances[id.instance];
  const Mesh& mesh = truth.scene.meshes[instance.mesh];
  std::array<glm::dvec4, 3> clip{};
  for (int i = 0; i < 3; ++i) {
    const glm::dvec3 world =
        instance.world_from_object * glm::dvec4(mesh.positions[mesh.triangles[id.triangle][i]], 1);
    clip[i] = camera.projection.clip_from_view *
              glm::dvec4((world - camera.pose.eye) * camera.pose.world_from_view, 1);
  }
  const auto corner = [&](int i) {
    return glm::dvec3(clip[i % 3].x, clip[i % 3].y, clip[i % 3].w);
  };
  glm::dvec3 plane(0);
  for (int i = 0; i < 3; ++i) plane += glm::cross(corner(i + 1), corner(i + 2)) * clip[i].z;
  return plane / glm::dot(corner(0), glm::cross(corner(1), corner(2)));
}

Pairing pair_up(const Model& model, const std::vector<Probe>& probes, const Optics& optics,
                const Truth& truth, const Warp& traced) {
  const Optics& lens = truth.optics;
  const glm::dvec2 size = lens.size();
  Pairing result;
  for (const Probe& probe : probes) {
    const glm::dvec2 at = optics.apply(traced, optics.unwarp(model.warp, probe.position));
    if (!(at.x >= 0 && at.y >= 0 && at.x < size.x && at.y < size.y)) continue;
    const glm::ivec2 pixel(at);
    const TriangleId hit = truth.triangles.at(pixel.x, pixel.y);
    if (!hit || probe.blank) {
      result.unpaired += static_cast<bool>(hit) == probe.blank ? 1 : 0;
      continue;
    }
    const glm::dvec2 center = lens.ndc_at(glm::dvec2(pixel) + 0.5), slope = z_slope(truth, hit);
    const double z = lens.z_at(center, truth.depth.at(pixel.x, pixel.y));
    const auto quantity = [&](glm::dvec2 step) {
      const glm::dvec2 ndc = lens.ndc_at(at + step * traced.zoom / model.warp.zoom);
      return quantity_at(model.encoding.quantity, lens, ndc, z + glm::dot(slope, ndc - center));
    };
    constexpr double h = 0.01;
    const double here = quantity({0, 0});
    const glm::dvec2 change = (glm::dvec2(quantity({h, 0}), quantity({0, h})) - here) / h;
    if (std::isfinite(here + change.x + change.y)) {
      result.pairs.push_back({probe.position, probe.value, here, change});
    }
  }
  return result;
}

template <typename Measure>
double quantile(const std::vector<Pair>& pairs, double share, const Measure& measure) {
  std::vector<double> values(pairs.size());
  std::ranges::transform(pairs, values.begin(), [&](const Pair& pair) {
    const double value = measure(pair);
    return std::isnan(value) ? HUGE_VAL : value;
  });
  const auto nth = values.begin() + static_cast<std::ptrdiff_t>(share * (values.size() - 1));
  std::ranges::nth_element(values, nth);
  return *nth;
}

// Order statistics make a start that stray pixels do not move.
Encoding first_guess(Quantity kind, const std::vector<Pair>& pairs) {
  if (kind != Quantity::z) {
    return {kind, quantile(pairs, 0.5, [](const Pair& p) { return p.value / p.quantity; })};
  }
  const auto middle_of = [&](double share, double Pair::*member) {
    return quantile(pairs, share, std::mem_fn(member));
  };
  const double value = middle_of(0.5, &Pair::value), z = middle_of(0.5, &Pair::quantity);
  int votes = 0;
  for (const Pair& pair : pairs) {
    votes += static_cast<int>(glm::sign((pair.value - value) * (pair.quantity - z)));
  }
  const double gain = (middle_of(0.95, &Pair::value) - middle_of(0.05, &Pair::value)) /
                      (middle_of(0.95, &Pair::quantity) - middle_of(0.05, &Pair::quantity)) *
                      (votes < 0 ? -1 : 1);
  return {kind, gain, value - gain * z};
}

// The normal equations of a weighted least-squares problem.
class LeastSquares {
 public:
  static constexpr int most = 6;
  using Vector = std::array<double, most>;

  void add(const Vector& row, double target, double weight) {
    for (int i = 0; i < most; ++i) {
      for (int j = 0; j < most; ++j) matrix_[i][j] += weight * row[i] * row[j];
      right_[i] += weight * row[i] * target;
    }
  }

  /// Says that unknown `i` is `target`, give or take `spread`.
  void expect(std::size_t i, double target, double spread) {
    Vector row{};
    row.at(i) = 1;
    add(row, target, 1 / (spread * spread));
  }

  /// Gauss-Jordan elimination. An unknown that nothing determines is 0.
  Vector solve() {
    for (int i = 0; i < most; ++i) matrix_[i][i] = matrix_[i][i] * (1 + 1e-12) + 1e-300;
    for (int pivot = 0; pivot < most; ++pivot) {
      for (int i = 0; i < most; ++i) {
        if (i == pivot) continue;
        const double factor = matrix_[i][pivot] / matrix_[pivot][pivot];
        for (int j = 0; j < most; ++j) matrix_[i][j] -= factor * matrix_[pivot][j];
        right_[i] -= factor * right_[pivot];
      }
    }
    for (int i = 0; i < most; ++i) right_[i] /= matrix_[i][i];
    return right_;
  }

 private:
  std::array<Vector, most> matrix_{};
  Vector right_{};
};

// How far each value is from the model, and how far it would be if the model were right but for
// `doubt` pixels.
class Residuals {
 public:
  Residuals(const Encoding& encoding, const DepthFile& file, const std::vector<Pair>& pairs,
            double doubt)
      : encoding_(encoding), file_(file), doubt_(doubt) {
    // Without this, a wall that no shift changes would outweigh all that a shift does change.
    const auto value = std::mem_fn(&Pair::value);
    least_slope_ = 0.2 * (quantile(pairs, 0.95, value) - quantile(pairs, 0.05, value)) /
                   std::max(file.size().x, file.size().y);
  }

  double of(const Pair& pair) const {
    return pair.value - encoding_.bias - encoding_.gain * pair.quantity;
  }
  double expected(const Pair& pair) const {
    const double rounding =
        (encoding_.quantity == Quantity::z ? 1e-7 : 2e-6) * std::abs(pair.value);
    return file_.step_at(pair.value) / 2 + rounding +
           doubt_ * (glm::length(pair.slope * encoding_.gain) + least_slope_);
  }
  double surprise(const Pair& pair) const { return std::abs(of(pair)) / expected(pair); }

 private:
  Encoding encoding_;
  const DepthFile& file_;
  double doubt_, least_slope_ = 0;
};

void improve(Model& model, const std::vector<Pair>& pairs, const DepthFile& file,
             const Optics& optics, double doubt) {
  constexpr std::size_t gain = 4, bias = 5;
  Encoding& encoding = model.encoding;
  const bool free_bias = model.free_encoding && encoding.quantity == Quantity::z;
  const Residuals residuals(encoding, file, pairs, doubt);
  const double width =
      std::max(2.0, 3 * quantile(pairs, 0.5, [&](const Pair& p) { return residuals.surprise(p); }));
  const glm::dvec2 per_zoom = glm::log(moved({}, {0, 0, 1, 1}, optics.size()).zoom);

  LeastSquares problem;
  for (const Pair& pair : pairs) {
    const glm::dvec2 radius = pair.position - model.warp.offset - optics.principal_point();
    const glm::dvec4 per_change =
        -encoding.gain * glm::dvec4(pair.slope, pair.slope * radius * per_zoom);
    LeastSquares::Vector row{};
    for (std::size_t i = 0; i < model.freedom.size(); ++i) {
      row.at(i) = glm::dot(per_change, model.freedom[i]);
    }
    row[gain] = model.free_encoding ? pair.quantity : 0;
    row[bias] = free_bias || file.has_whole_numbers() ? 1 : 0;
    const double spread = residuals.expected(pair), outlying = residuals.surprise(pair) / width;
    const double weight = 1 / (spread * spread * (1 + outlying * outlying));
    if (std::isfinite(weight) && weight > 0) problem.add(row, residuals.of(pair), weight);
  }
  // What the picture does not determine stays where it is.
  for (std::size_t i = 0; i < model.freedom.size(); ++i) problem.expect(i, 0, doubt);
  // Truncating to whole numbers takes half of one off each value. That bias is fitted and dropped.
  if (!free_bias) problem.expect(bias, 0, 0.5);

  const LeastSquares::Vector step = problem.solve();
  if (!std::ranges::all_of(step, [](double x) { return std::isfinite(x); })) return;
  glm::dvec4 change(0);
  for (std::size_t i = 0; i < model.freedom.size(); ++i) change += step.at(i) * model.freedom[i];
  model.warp = moved(model.warp, glm::clamp(change, -2.0, 2.0), optics.size());
  encoding.gain += step[gain];
  if (free_bias) encoding.bias += step[bias];
}

}  // namespace

Model fit(Model model, const std::vector<Probe>& probes, const DepthFile& file,
          const Optics& optics, const Truth& truth, const Warp& traced, double doubt) {
  model.misfit = 1;
  Pairing pairing = pair_up(model, probes, optics, truth, traced);
  if (pairing.pairs.empty()) return model;
  if (model.free_encoding) model.encoding = first_guess(model.encoding.quantity, pairing.pairs);
  if (!std::isnormal(model.encoding.gain) || !std::isfinite(model.encoding.bias)) return model;

  for (int i = 0; i < 8; ++i) {
    improve(model, pairing.pairs, file, optics, doubt * std::pow(0.6, i));
    if (!model.freedom.empty()) pairing = pair_up(model, probes, optics, truth, traced);
    if (pairing.pairs.empty()) return model;
  }

  constexpr double hopeless = 6;  // twenty times what is expected
  const Residuals residuals(model.encoding, file, pairing.pairs, 0.1);
  double sum = hopeless * pairing.unpaired;
  for (const Pair& pair : pairing.pairs) {
    sum += std::fmin(std::log1p(std::pow(residuals.surprise(pair), 2)), hopeless);
  }
  model.misfit = sum / hopeless / (pairing.pairs.size() + pairing.unpaired);
  return model;
}

}  // namespace rayster
