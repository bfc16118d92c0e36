#include "rayster/diagnose/diagnose.hpp"

#include <cmath>

#include "rayster/base/parallel.hpp"
#include "rayster/diagnose/fit.hpp"

namespace rayster {

namespace {

constexpr std::array<glm::bvec2, 4> flips{
    {{false, false}, {false, true}, {true, false}, {true, true}}};

using Causes = std::optional<std::vector<Cause>>;

class Inquiry {
 public:
  Inquiry(const DepthFile& file, const Truth& truth, const Tracer& trace, const Leeway& leeway)
      : file_(file), truth_(truth), optics_(truth.optics), trace_(trace), leeway_(leeway) {
    for (std::size_t i = 0; i < flips.size(); ++i) {
      probes_.at(i) = choose_probes(file, flips.at(i), truth);
    }
    traces_left_ = std::clamp(static_cast<int>(1e8 / truth.depth.pixels.size()), 24, 120);
  }

  Causes causes() {
    if (Causes found = reading_that_matches({flips.begin(), flips.end()}, {}, truth_)) return found;
    std::vector<Model> models = promising_models();
    for (Model& model : models) {
      if (Causes found = follow(model)) return found;
    }
    std::ranges::stable_sort(models, {}, [](const Model& model) { return model.freedom.size(); });
    for (const Model& model : models) {
      if (Causes found = follow_outlines(model)) return found;
    }
    return std::nullopt;
  }

 private:
  const std::vector<Probe>& probes_for(glm::bvec2 flip) const {
    return probes_.at(std::ranges::find(flips, flip) - flips.begin());
  }

  std::vector<Quantity> quantities() const {
    if (!optics_.is_perspective()) return {Quantity::depth, Quantity::z};
    return {Quantity::depth, Quantity::ray_length, Quantity::z};
  }

  Truth trace(const Warp& warp) {
    --traces_left_;
    return trace_(optics_.warped(warp));
  }

  // A reading must be near the truth at most probes before it is worth judging. One under which a
  // step of the file spans a tenth of the depth, as in a mask, would match anything.
  bool is_plausible(const Reading& reading, const Truth& truth) const {
    const Optics& optics = truth.optics;
    const std::vector<Probe>& probes = probes_for(reading.flip);
    int votes = 0;
    for (std::size_t i = 0; i < probes.size(); i += probes.size() / 500 + 1) {
      const Probe& probe = probes[i];
      const glm::ivec2 pixel(probe.position);
      if (probe.blank) continue;
      const double depth = truth.depth.at(pixel.x, pixel.y);
      const glm::dvec2 ndc = optics.ndc_at(probe.position);
      const glm::dvec2 z = reading.z_range(optics, ndc, probe.value);
      const double slack = (0.1 + leeway_.relative) * std::abs(depth);
      const bool close =
          z.x >= optics.z_at(ndc, depth + slack) && z.y <= optics.z_at(ndc, depth - slack);
      votes += close ? 1 : -1;
    }
    return votes >= 4;  // a fitted number explains any one pixel
  }

  // Of all ways to read the file that match `truth`, one with the fewest mistakes.
  Causes reading_that_matches(const std::vector<glm::bvec2>& mirrors, const Warp& warp,
                              const Truth& truth) const {
    std::vector<std::pair<glm::bvec2, Suspicion>> trials;
    for (const Quantity quantity : quantities()) {
      for (const glm::bvec2 flip : mirrors) {
        const Model model = fit({flip, warp, {}, {quantity}, true}, probes_for(flip), file_,
                                optics_, truth, warp, 0.1);
        const std::vector<Cause> placing = causes_of(flip, warp, optics_);
        for (Suspicion& suspicion : suspicions_near(model.encoding, file_, truth.optics)) {
          suspicion.causes.insert(suspicion.causes.begin(), placing.begin(), placing.end());
          if (!suspicion.causes.empty()) trials.emplace_back(flip, std::move(suspicion));
        }
      }
    }
    std::ranges::stable_sort(trials, {}, [](const auto& t) { return t.second.causes.size(); });
    for (const auto& [flip, suspicion] : trials) {
      const Reading reading{file_, flip, suspicion.encoding};
      if (is_plausible(reading, truth) && is_match(reading, truth, leeway_)) {
        return suspicion.causes;
      }
    }
    return std::nullopt;
  }

  std::vector<Model> aligned_models() {
    const Truth wide = trace(wide_view);
    std::array<std::vector<Alignment>, flips.size()> alignments;
    parallel_for(flips.size(),
                 [&](std::size_t i) { alignments.at(i) = align(probes_.at(i), truth_, wide); });
    double least = HUGE_VAL;
    for (const auto& some : alignments) {
      least = std::min(least, std::ranges::min(some, {}, &Alignment::cost).cost);
    }
    std::vector<Model> models;
    for (std::size_t i = 0; i < flips.size(); ++i) {
      for (const auto& [freedom, warp, cost] : alignments.at(i)) {
        if (cost > std::min(2 * least + 0.03, 0.7)) continue;
        for (const Quantity quantity : quantities()) {
          const Encoding encoding{quantity, file_.unit()};
          models.push_back({flips.at(i), warp, freedom, encoding, true});
          if (quantity != Quantity::z) models.push_back({flips.at(i), warp, freedom, encoding});
        }
      }
    }
    return models;
  }

  // The best first. More freedom always fits a little better, so it has to pay its way.
  std::vector<Model> promising_models() {
    std::vector<Model> models = aligned_models();
    parallel_for(models.size(), [&](std::size_t i) {
      models[i] = fit(models[i], probes_for(models[i].flip), file_, optics_, truth_, {}, 1);
    });
    std::ranges::stable_sort(models, {}, [](const Model& model) {
      const auto liberties = static_cast<double>(model.freedom.size()) + model.flip.x +
                             model.flip.y + model.free_encoding +
                             (model.encoding.quantity != Quantity::depth);
      return (model.misfit + 0.01) * (1 + 0.05 * liberties);
    });
    // A traced camera is tried with every encoding, so models that differ only in that are one.
    std::vector<Model> kept;
    for (const Model& model : models) {
      const auto is_alike = [&](const Model& other) {
        return other.flip == model.flip && other.freedom == model.freedom;
      };
      if (model.misfit < 0.6 && kept.size() < 6 && std::ranges::none_of(kept, is_alike)) {
        kept.push_back(model);
      }
    }
    return kept;
  }

  // Less than the snapping distance is no mistake, and would explain a stray pixel away.
  bool is_mistake(const Warp& warp) const {
    return distance_between(warp, {}, optics_.size()) > 2 * std::exp2(-leeway_.subpixel_bits);
  }

  Causes attempt(glm::bvec2 flip, const Warp& warp) {
    const auto is_same = [&](const auto& tried) {
      return tried.first == flip && distance_between(tried.second, warp, optics_.size()) < 1e-4;
    };
    if (traces_left_ <= 0 || !is_mistake(warp) || std::ranges::any_of(tried_, is_same)) {
      return std::nullopt;
    }
    tried_.emplace_back(flip, warp);
    return reading_that_matches({flip}, warp, trace(warp));
  }

  // Round numbers first, since mistakes mostly have them. Then trace and fit by turns.
  Causes follow(Model& model) {
    if (Causes found = attempt(model.flip, rounded(model.warp, optics_, 0.25))) return found;
    for (int i = 0; i < 5 && traces_left_ > 0 && is_mistake(model.warp); ++i) {
      const Model before = model;
      model = fit(model, probes_for(model.flip), file_, optics_, trace(before.warp), before.warp,
                  i == 0 ? 0.3 : 0.05);
      if (distance_between(model.warp, before.warp, optics_.size()) < 1e-3) break;
      if (i > 0 && model.misfit > 0.9 * before.misfit && model.misfit > 0.05) return std::nullopt;
    }
    for (const double slack : {0.1, 0.01, 0.002}) {
      if (Causes found = attempt(model.flip, rounded(model.warp, optics_, slack))) return found;
    }
    return std::nullopt;
  }

  // A flat surface keeps its depth when it slides along itself. Only its outline tells, and that
  // has no slope to follow: count the unexplained pixels instead. Each trial is fitted first, which
  // undoes whatever part of the move the depths do tell.
  Causes follow_outlines(const Model& model) {
    if (traces_left_ <= 0 || model.misfit > 0.1) return std::nullopt;
    const Truth around = trace(model.warp);
    const Judgement first = judge({file_, model.flip, model.encoding}, around, leeway_);
    if (2 * first.on_outlines < first.report.unexplained) return std::nullopt;

    const auto fitted = [&](const Warp& warp) {
      Model trial = model;
      trial.warp = warp;
      return fit(trial, probes_for(model.flip), file_, optics_, around, model.warp, 0.02);
    };
    std::vector<std::pair<Warp, double>> counted{{model.warp, first.report.unexplained}};
    const auto unexplained = [&](const Warp& warp) {
      const Model trial = fitted(warp);
      for (const auto& [known, count] : counted) {
        if (distance_between(known, trial.warp, optics_.size()) < 1e-3) return count;
      }
      if (traces_left_ <= 3) return HUGE_VAL;  // those are for the attempts below
      const Judgement now = judge({file_, model.flip, trial.encoding}, trace(trial.warp), leeway_);
      return counted.emplace_back(trial.warp, now.report.unexplained).second;
    };
    const Warp end =
        fitted(descend(model.warp, model.freedom, optics_.size(), 1, 1.0 / 256, unexplained)).warp;
    for (const double slack : {0.25, 0.05, 0.0}) {
      if (Causes found = attempt(model.flip, rounded(end, optics_, slack))) return found;
    }
    return std::nullopt;
  }

  const DepthFile& file_;
  const Truth& truth_;
  const Optics& optics_;
  const Tracer& trace_;
  Leeway leeway_;
  std::array<std::vector<Probe>, flips.size()> probes_;
  std::vector<std::pair<glm::bvec2, Warp>> tried_;
  int traces_left_ = 0;
};

}  // namespace

Diagnosis diagnose(const DepthFile& file, const Truth& truth, const Tracer& trace,
                   const Leeway& leeway) {
  Diagnosis result{judge({.file = file, .encoding = {.gain = file.unit()}}, truth, leeway)};
  if (result.judgement.report.matches()) return result;
  const Causes found = Inquiry(file, truth, trace, leeway).causes();
  result.causes = found ? *found : std::vector{unknown_cause(result.judgement, file)};
  return result;
}

}  // namespace rayster
