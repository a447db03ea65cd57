#include "engine/recording.h"

namespace twiddle {

Recording::Recording(const std::filesystem::path& path, StreamFormat format)
    : path_(path),
      tap_(format, 10),
      recorder_(std::make_unique<Recorder>(path, format)),
      block_(16384),
      worker_(std::make_unique<Worker>([this] {
        drain(false);
        return std::chrono::milliseconds(100);
      })) {}

void Recording::write(StreamFormat format, std::span<const float> frames) {
  if (format != tap_.format()) format_changed_ = true;
  if (!format_changed_) tap_.write(frames);
}

void Recording::stop() {
  worker_.reset();
  drain(true);
}

void Recording::drain(bool finishes) {
  if (!recorder_) return;
  try {
    while (const size_t count = tap_.read(block_)) recorder_->push(std::span(block_).first(count));
    seconds_ = recorder_->seconds();
    if (!finishes) return;
    recorder_->finish();
  } catch (const std::runtime_error& error) {
    const std::lock_guard lock(mutex_);
    failure_ = error.what();
  }
  recorder_.reset();
}

std::string Recording::problem() const {
  const std::lock_guard lock(mutex_);
  if (!failure_.empty()) return failure_;
  if (format_changed_) return "the source changed its rate or its channels";
  return tap_.overruns() > 0 ? "the disk was too slow" : "";
}

}  // namespace twiddle
