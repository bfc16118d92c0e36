#include "rayster/diagnose/report.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "rayster/base/files.hpp"
#include "rayster/diagnose/causes/residual.hpp"
#include "rayster/match/diff_picture.hpp"

namespace rayster::diagnosis {

namespace {

using Json = nlohmann::ordered_json;

const char* verdict_of(const MatchReport& report) {
  return report.matches() ? "match" : "mismatch";
}

Json counts_json(const MatchReport& report) {
  return {{"verdict", verdict_of(report)},
          {"pixels", report.classes.pixels.size()},
          {"covered", report.covered},
          {"agree", report.agree},
          {"edge", report.edge},
          {"unexplained", report.unexplained},
          {"median_relative_error", report.median_relative_error},
          {"max_relative_error", report.max_relative_error}};
}

Json cause_json(const Cause& cause) {
  Json json{{"cause", cause.id}, {"detail", cause.detail}};
  for (const auto& [key, number] : cause.numbers) json[key] = number;
  if (const auto& matrix = cause.world_from_view) {
    for (int row = 0; row < 4; ++row) {
      json["world_from_view"].push_back(
          {(*matrix)[0][row], (*matrix)[1][row], (*matrix)[2][row], (*matrix)[3][row]});
    }
  }
  if (!cause.alternatives.empty()) json["alternatives"] = cause.alternatives;
  return json;
}

std::string dumped(const Json& json) {
  constexpr bool ascii_only = true;
  return json.dump(2, ' ', ascii_only, Json::error_handler_t::replace) + '\n';
}

std::string counts_text(const MatchReport& report) {
  std::string text =
      fmt::format("{}: {} x {} pixels, {} covered\n  agree       {:>9}", verdict_of(report),
                  report.classes.size.x, report.classes.size.y, report.covered, report.agree);
  if (report.covered > report.edge + report.unexplained) {
    text += fmt::format("  relative depth error: median {:.1e}, greatest {:.1e}",
                        report.median_relative_error, report.max_relative_error);
  }
  text += fmt::format(
      "\n  edge        {:>9}  within the snapping distance of an edge or clip line\n"
      "  unexplained {:>9}",
      report.edge, report.unexplained);
  if (report.outliers > 0) text += fmt::format("  of {} that are allowed", report.outliers);
  return text + '\n';
}

std::string paragraph(const std::string& words, const char* indent) {
  std::string text;
  const auto fits = [](const std::string& line) { return line.size() <= 78; };
  for (const std::string& line : wrapped(words, fits)) text += indent + line + '\n';
  return text;
}

std::string outcome_of(const Explanation& explanation) {
  const std::size_t left = explanation.remaining();
  const bool one = explanation.causes.size() == 1;
  if (left == 0) {
    return fmt::format("Corrected for {}, the images match at every pixel.",
                       one ? "that" : "these");
  }
  return fmt::format("{} all but {} pixel{}, {}.", one ? "This explains" : "These explain", left,
                     left == 1 ? "" : "s", places_of_remaining(explanation));
}

}  // namespace

void write_text_and_json(MatchReport& report, const Comparison& comparison) {
  Json json = counts_json(report);
  json["subpixel_bits"] = comparison.precision.subpixel_bits;
  report.json = dumped(json);
  report.text = counts_text(report);
  int left = 5;
  for (int y = 0; y < report.classes.size.y; ++y) {
    for (int x = 0; x < report.classes.size.x && left > 0; ++x) {
      if (report.classes.at(x, y) != PixelClass::unexplained) continue;
      const PixelVerdict alone = judge_pixel(comparison, {x, y});
      report.text +=
          fmt::format("    ({}, {}): raster {}, ray {}: {}\n", x, y,
                      comparison.raster.depth.at(x, y), comparison.ray.depth.at(x, y),
                      alone.kind == PixelClass::edge ? "one saw through a crack at a shared edge"
                                                     : alone.reason);
      --left;
    }
  }
}

void write_text_and_json(Diagnosis& diagnosis, const std::string& camera_json) {
  MatchReport& report = diagnosis.report;
  Json json = counts_json(report);
  json["causes"] = Json::array();
  report.text = counts_text(report);
  for (const Cause& cause : report.causes) {
    json["causes"].push_back(cause_json(cause));
    report.text += fmt::format("\ncause: {}\n{}", cause.id, paragraph(cause.detail, "  "));
  }
  json["notes"] = report.notes;
  json["remaining"] = report.remaining;
  json["remaining_pixels"] = Json::array();
  const std::optional<Explanation>& explanation = diagnosis.explanation;
  const Image<PixelClass>& classes =
      (explanation ? explanation->comparison.report : report).classes;
  const glm::bvec2 flip = explanation ? explanation->hypothesis.flip : glm::bvec2(false);
  Json& places = json["remaining_pixels"];
  for (int y = 0; y < classes.size.y && places.size() < 100; ++y) {
    for (int x = 0; x < classes.size.x && places.size() < 100; ++x) {
      const glm::ivec2 at = flipped({x, y}, flip, classes.size);
      if (classes.at(at.x, at.y) == PixelClass::unexplained) places.push_back({x, y});
    }
  }
  if (!camera_json.empty()) json["camera"] = Json::parse(camera_json);
  report.json = dumped(json);

  if (explanation) report.text += '\n' + paragraph(outcome_of(*explanation), "");
  for (const std::string& note : report.notes) report.text += "\nnote:\n" + paragraph(note, "  ");
}

Image<Rgba8> picture_of(const Diagnosis& diagnosis, const DepthMap& map) {
  const MatchReport& report = diagnosis.report;
  std::vector<DiffRow> rows{
      {{Path(map.name).filename().string(), depth_picture(diagnosis.shown), type_name(map.type)},
       {"Ray-traced depth", depth_picture(diagnosis.meant_depth)},
       report,
       diagnosis.meant_depth}};
  std::vector<std::string> remarks;
  remarks.reserve(report.causes.size());
  for (const Cause& cause : report.causes) remarks.push_back(cause.id + ": " + cause.detail);
  if (const std::optional<Explanation>& explanation = diagnosis.explanation) {
    const Image<float>& depth = explanation->reference->depth;
    rows.push_back({{"The file, corrected", depth_picture(explanation->comparison.depth)},
                    {"Traced as the file was made", depth_picture(depth)},
                    explanation->comparison.report,
                    depth,
                    " after correction"});
    remarks.push_back(outcome_of(*explanation));
  }
  remarks.insert(remarks.end(), report.notes.begin(), report.notes.end());
  return diff_picture(rows, remarks);
}

}  // namespace rayster::diagnosis
