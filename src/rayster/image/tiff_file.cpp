#include "rayster/image/tiff_file.hpp"

#include <algorithm>
#include <cstdio>

#include "rayster/base/error.hpp"

namespace rayster {

bool is_tiff_file(std::string_view bytes) {
  using namespace std::string_view_literals;
  const std::string_view mark = bytes.substr(0, 4);
  return mark == "II*\0"sv || mark == "MM\0*"sv || mark == "II+\0"sv || mark == "MM\0+"sv;
}

#ifdef RAYSTER_HAS_TIFF

TiffFile::TiffFile(std::string_view bytes, const std::string& name) : bytes_(bytes), name_(name) {
  const std::unique_ptr<TIFFOpenOptions, decltype(&TIFFOpenOptionsFree)> options(
      TIFFOpenOptionsAlloc(), TIFFOpenOptionsFree);
  if (!options) throw std::bad_alloc();
  TIFFOpenOptionsSetErrorHandlerExtR(options.get(), note_error, this);
  TIFFOpenOptionsSetWarningHandlerExtR(
      options.get(), [](TIFF*, void*, const char*, const char*, va_list) { return 1; }, nullptr);
  file_.reset(TIFFClientOpenExt(
      "", "rm", this, read, [](thandle_t, void*, tmsize_t) { return tmsize_t{-1}; }, seek,
      [](thandle_t) { return 0; },
      [](thandle_t user) -> toff_t { return static_cast<TiffFile*>(user)->bytes_.size(); }, nullptr,
      nullptr, options.get()));
  if (!file_) fail();
}

void TiffFile::fail() const {
  std::string cause = error_.data();
  std::ranges::replace(cause, '\n', ' ');
  throw input_error("{}: a damaged TIFF image, or one of a kind that is not read ({})", name_,
                    cause);
}

tmsize_t TiffFile::read(thandle_t user, void* target, tmsize_t size) {
  TiffFile& self = *static_cast<TiffFile*>(user);
  if (self.at_ >= self.bytes_.size()) return 0;
  const std::size_t count = self.bytes_.copy(static_cast<char*>(target), size, self.at_);
  self.at_ += count;
  return static_cast<tmsize_t>(count);
}

toff_t TiffFile::seek(thandle_t user, toff_t offset, int from) {
  TiffFile& self = *static_cast<TiffFile*>(user);
  const toff_t start = from == SEEK_CUR ? self.at_ : from == SEEK_END ? self.bytes_.size() : 0;
  return self.at_ = start + offset;
}

int TiffFile::note_error(TIFF* /*file*/, void* user, const char* /*module*/, const char* format,
                         va_list values) {
  auto& error = static_cast<TiffFile*>(user)->error_;
  if (error[0] == '\0') std::vsnprintf(error.data(), error.size(), format, values);
  return 1;
}

#endif

}  // namespace rayster
