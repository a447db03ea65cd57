#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace twiddle {

/// Gathers writes that follow each other into large, aligned ones, which cost the kernel far less.
/// Its methods return false, with errno set, if a write fails.
class AlignedWriter {
public:
  /// The descriptor must outlive it.
  explicit AlignedWriter(int descriptor) : descriptor_(descriptor) {}
  AlignedWriter(const AlignedWriter&) = delete;
  AlignedWriter& operator=(const AlignedWriter&) = delete;
  ~AlignedWriter() { flush(); }

  bool write(int64_t offset, std::string_view bytes);
  bool flush();

private:
  int descriptor_;
  int64_t offset_ = 0;  ///< Of what is gathered.
  std::string gathered_;
};

}  // namespace twiddle
