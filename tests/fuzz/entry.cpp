// What libFuzzer calls. It leaves flags with two dashes to this file:
//
//   rayster_fuzz --list
//   rayster_fuzz --target=NAME [--seeds=FOLDER] [libFuzzer's flags] [FOLDER... | FILE...]
//
// --seeds writes the target's seeds there first.
#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <random>
#include <span>

#include "fuzz/mutations.hpp"
#include "fuzz/targets.hpp"
#include "rayster/base/error.hpp"

namespace {

const rayster::test::FuzzTarget* chosen_target = nullptr;

}  // namespace

// Weak, since the tests link this file without libFuzzer.
extern "C" [[gnu::weak]] std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size,
                                                      std::size_t max_size);

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t max_size, unsigned seed) {
  std::minstd_rand random(seed);
  const std::string_view before(reinterpret_cast<const char*>(data), size);
  std::string text(before);
  const auto kind = random() % 3;
  if (kind == 0) rayster::test::replace_a_number(text, random);
  if (kind == 1) rayster::test::reshape_json(text, random);
  if (text == before) return LLVMFuzzerMutate(data, size, max_size);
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
