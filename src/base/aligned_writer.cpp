#include "base/aligned_writer.h"

#include "base/output_file.h"

namespace twiddle {

bool AlignedWriter::write(int64_t offset, std::string_view bytes) {
  constexpr int64_t kPieceBytes = int64_t{256} << 10;
  if (offset != offset_ + std::ssize(gathered_)) {
    if (!flush()) return false;
    offset_ = offset;
  }
  while (!bytes.empty()) {
    const auto room = static_cast<size_t>(kPieceBytes - (offset_ + std::ssize(gathered_)) % kPieceBytes);
    const std::string_view part = bytes.substr(0, room);
    bytes.remove_prefix(part.size());
    gathered_.append(part);
    if (part.size() == room && !flush()) return false;
  }
  return true;
}

bool AlignedWriter::flush() {
  const bool is_written = gathered_.empty() || write_at(descriptor_, offset_, gathered_);
  offset_ += std::ssize(gathered_);
  gathered_.clear();
  return is_written;
}

}  // namespace twiddle
