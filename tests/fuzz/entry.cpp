// What libFuzzer calls. It leaves flags with two dashes to this file:
//
//   rayster_fuzz --list
//   rayster_fuzz --target=NAME [--seeds=FOLDER] [libFuzzer's flags] [FOLDER... | FILE...]
//
// --seeds writes the target's seeds there first.
#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <random>
#include <span>

#include "fuzz/targets.hpp"
#include "rayster/base/error.hpp"

namespace {

const rayster::test::FuzzTarget* chosen_target = nullptr;

// Puts an awkward number in place of one that `text` has.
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

}  // namespace

// Weak, since the tests link this file without libFuzzer.
extern "C" [[gnu::weak]] std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size,
                                                      std::size_t max_size);

// Random bytes seldom get a text past its syntax, so one change in three is to a number instead.
extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t max_size, unsigned seed) {
  std::minstd_rand random(seed);
  if (random() % 3 != 0) return LLVMFuzzerMutate(data, size, max_size);
  std::string text(data, data + size);
  replace_a_number(text, random);
  return std::copy_n(text.begin(), std::min(text.size(), max_size), data) - data;
}

// NOLINTNEXTLINE(readability-non-const-parameter): libFuzzer declares it
extern "C" int LLVMFuzzerInitialize(int* argc, char*** argv) {
  using namespace rayster;
  Path seed_folder;
  for (const std::string_view flag : std::span(*argv, *argc)) {
    for (const test::FuzzTarget& target : test::fuzz_targets()) {
      if (flag == "--list") fmt::print("{}\n", target.name);
      if (flag == "--target=" + target.name) chosen_target = &target;
    }
    if (flag == "--list") std::exit(0);
    if (flag.starts_with("--seeds=")) seed_folder = flag.substr(flag.find('=') + 1);
  }
  if (chosen_target == nullptr) {
    fmt::print(stderr, "rayster_fuzz: give --target=NAME, with a name from --list\n");
    std::exit(2);
  }
  if (seed_folder.empty()) return 0;
  std::filesystem::create_directories(seed_folder);
  int count = 0;
  for (const std::string& seed : chosen_target->seeds()) {
    write_file(seed_folder / fmt::format("seed-{}", ++count), seed);
  }
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    chosen_target->run({reinterpret_cast<const char*>(data), size});
  } catch (const rayster::InputError&) {
    // The one way in which a reader may fail.
  }
  return 0;
}
