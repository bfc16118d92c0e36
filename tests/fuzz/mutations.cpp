#include "fuzz/mutations.hpp"

#include <array>
#include <vector>

#include <nlohmann/json.hpp>

#include "fuzz/targets.hpp"
#include "rayster/base/limits.hpp"

namespace rayster::test {

namespace {

// A value, with the list or object that holds it.
struct Held {
  nlohmann::json* holder;
  nlohmann::json::iterator place;
};

void list_values(nlohmann::json& holder, std::vector<Held>& values) {
  if (!holder.is_structured()) return;
  for (auto place = holder.begin(); place != holder.end(); ++place) {
    values.push_back({&holder, place});
    list_values(*place, values);
  }
}

}  // namespace

void replace_a_number(std::string& text, std::minstd_rand& random) {
  constexpr std::array awkward{"0",          "-1",
                               "1",          "2",
                               "3",          "0.5",
                               "255",        "65536",
                               "1e15",       "2147483647",
                               "2147483648", "4294967295",
                               "1e-15",      "1e-30",
                               "1e38",       "1e39",
                               "1e-320",     "1e308",
                               "-1e15",      "-1e308",
                               "1e-200",     "9223372036854775807"};
  const std::size_t digit = text.find_first_of("0123456789", random() % (text.size() + 1));
  if (digit == std::string::npos) return;
  const char* const parts = "0123456789+-.";
  const std::size_t start = text.find_last_not_of(parts, digit) + 1;
  text.replace(start, text.find_first_not_of(parts, digit) - start,
               awkward[random() % awkward.size()]);
}

void reshape_json(std::string& text, std::minstd_rand& random) {
  const std::string first = text.substr(0, text.find(next_file));
  const auto shallow = [](int depth, auto /*event*/, const auto& /*value*/) {
    return depth <= limits::json_nesting;
  };
  nlohmann::json root = nlohmann::json::parse(first, shallow, false, true);
  std::vector<Held> values;
  list_values(root, values);
  if (values.empty()) return;
  const Held from = values[random() % values.size()], to = values[random() % values.size()];
  const nlohmann::json value = *from.place;
  const std::string key = from.holder->is_object() ? from.place.key() : "name";
  switch (random() % 4) {
    case 0:
      from.holder->erase(from.place);
      break;
    case 1:
      *to.place = value;
      break;
    case 2:
      from.place->clear();
      break;
    default:
      if (to.holder->is_array()) {
        to.holder->push_back(nlohmann::json(*to.place));
      } else {
        (*to.holder)[key] = value;
      }
  }
  text.replace(0, first.size(), root.dump());
}

}  // namespace rayster::test
