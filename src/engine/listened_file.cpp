#include "engine/listened_file.h"

#include <utility>

#include "dsp/fade.h"

namespace twiddle {
namespace {

constexpr double kSeamSeconds = 0.005;
constexpr double kShortestLapSeconds = 4 * kSeamSeconds;

/// A lap up to this long is decoded once and kept. A longer one is opened this far ahead.
constexpr double kKeptLapSeconds = 4;

/// With less than this to play first, the sound waits for the next lap, or it would stop at the seam.
constexpr double kLapOpeningSeconds = 1;

/// In a loop the selection's fades lie outside the lap, since the seam stands in for them.
Isolator isolator_for(StreamFormat format, const Listening& listening, std::optional<FrameSpan> loop) {
  Selection selection = listening.selection.value_or(Selection());
  if (loop) {
    selection.time = {loop->start / format.rate_hz - kSeamSeconds - kEdgeFadeSeconds,
                      loop->end / format.rate_hz + kEdgeFadeSeconds};
  }
  return {format, selection, listening.part, kEdgeFadeSeconds};
}

bool append_next(SelectionReader<RewindableReader>& reader, std::vector<float>& frames) {
  const std::span<const double> more = reader.read().frames;
  frames.insert(frames.end(), more.begin(), more.end());
  return !more.empty();
}

}  // namespace

ListenedFile::ListenedFile(std::filesystem::path path)
    : path_(std::move(path)), file_(std::make_unique<RewindableReader>(path_)) {
  file_->read_exact();
  file_->seek(0);
}

void ListenedFile::start_at(int64_t frame, const Listening& listening) {
  part_.reset();
  loop_.reset();
  lap_.reset();
  short_lap_.reset();
  next_lap_ = {};
  held_.clear();
  if (!listening.selection) return file_->seek(frame);

  const StreamFormat format = info().format;
  listening_ = listening;
  frame_ = frame;
  if (FrameSpan span = frames_of(listening.selection->time, format.rate_hz); listening.loops) {
    span.end = std::max<int64_t>(span.end, span.start + format.frames_in(kShortestLapSeconds));
    if (frame <= span.end) loop_ = span;
  }
  // The file's last seconds are still at hand, so a short lap can be made anew with no second reader.
  if (loop_ && frame + 1 >= loop_->start &&
      seconds_to_loop_end() + (frame - loop_->start) / format.rate_hz < kKeptLapSeconds) {
    if (Lap lap = read_lap(*file_, listening, *loop_); !lap.rest) short_lap_ = std::move(lap);
  }
  const bool is_near_seam = loop_ && !short_lap_ && seconds_to_loop_end() < kLapOpeningSeconds;
  if (is_near_seam) prepare_lap();
  part_ = std::make_unique<PartReader>(*file_, isolator_for(format, listening, loop_),
                                       FrameSpan{frame, loop_ ? loop_->end : INT64_MAX}, true);
  if (is_near_seam) next_lap_.wait();
}

std::span<const float> ListenedFile::read() {
  frames_.clear();
  while (loop_ && frames_.empty()) read_loop();
  if (frames_.empty()) {
    const std::span<const double> frames = part_ ? part_->read().frames : file_->read_exact();
    frames_.assign(frames.begin(), frames.end());
  }
  silence_broken_samples(frames_);  // A double may be too large for a float.
  return frames_;
}

std::optional<TimeSpan> ListenedFile::lap() const {
  if (!lap_ || !loop_) return std::nullopt;
  return TimeSpan{loop_->start / info().format.rate_hz, loop_->end / info().format.rate_hz};
}

void ListenedFile::read_loop() {
  const StreamFormat format = info().format;
  if (seconds_to_loop_end() < kKeptLapSeconds) prepare_lap();
  frames_.swap(held_);
  const size_t held_samples = frames_.size();
  if (PartReader* reader = lap_ ? lap_->rest.get() : part_.get();
      reader != nullptr && append_next(*reader, frames_)) {
    frame_ += static_cast<int64_t>((frames_.size() - held_samples) / format.channels);
  } else {
    close_loop();
    if (!loop_) return;
  }
  const size_t seam_samples = std::min(frames_.size(), format.frames_in(kSeamSeconds) * format.channels);
  held_.assign(frames_.end() - seam_samples, frames_.end());
  frames_.resize(frames_.size() - seam_samples);
}

/// `frames_` holds the end of a lap.
void ListenedFile::close_loop() {
  prepare_lap();
  if (next_lap_.valid()) lap_ = next_lap_.get();
  if (short_lap_) lap_ = std::exchange(short_lap_, std::nullopt);
  if (!loop_ || !lap_ || lap_->head.empty() || frame_ <= loop_->start)
    return loop_.reset();  // Past the file.
  const size_t channels = info().format.channels;
  const size_t seam_frames = frames_.size() / channels;
  const std::span<const float> lead_in = std::span(lap_->lead_in).last(frames_.size());
  for (size_t n = 0; n < seam_frames; ++n) {
    const float share = fade_curve((n + 0.5F) / seam_frames);
    for (size_t i = n * channels; i < (n + 1) * channels; ++i)
      frames_[i] += share * (lead_in[i] - frames_[i]);
  }
  frames_.insert(frames_.end(), lap_->head.begin(), lap_->head.end());
  loop_->end = frame_;
  frame_ = loop_->start + static_cast<int64_t>(lap_->head.size() / channels);
}

double ListenedFile::seconds_to_loop_end() const {
  const int64_t end = loop_ ? loop_->end : 0;
  return (std::min<int64_t>(end, info().expected_frames.value_or(end)) - frame_) / info().format.rate_hz;
}

void ListenedFile::prepare_lap() {
  if (!loop_ || short_lap_ || next_lap_.valid() || (lap_ && !lap_->rest)) return;
  next_lap_ = std::async(std::launch::async, open_lap, path_, listening_, *loop_);
}

ListenedFile::Lap ListenedFile::open_lap(const std::filesystem::path& path, const Listening& listening,
                                         FrameSpan span) {
  auto file = std::make_unique<RewindableReader>(path);
  Lap lap = read_lap(*file, listening, span);
  if (lap.rest) lap.file = std::move(file);
  return lap;
}

ListenedFile::Lap ListenedFile::read_lap(RewindableReader& file, const Listening& listening, FrameSpan span) {
  Lap lap;
  const StreamFormat format = file.info().format;
  const size_t channels = format.channels;
  const size_t seam_frames = format.frames_in(kSeamSeconds);
  const size_t early_frames = std::min<size_t>(seam_frames, span.start);
  lap.rest = std::make_unique<PartReader>(
      file, isolator_for(format, listening, span),
      FrameSpan{span.start - static_cast<int64_t>(early_frames), span.end}, true);
  while (lap.rest && lap.head.size() < format.frames_in(kKeptLapSeconds) * channels) {
    if (!append_next(*lap.rest, lap.head)) lap.rest.reset();
  }
  if (lap.head.size() <= early_frames * channels) return {};

  // Before the file's start, its first frames are turned about that point, which joins with no step or kink.
  lap.lead_in.reserve(seam_frames * channels);
  for (size_t before = seam_frames - early_frames; before > 0; --before) {
    const size_t mirrored = std::min(before, lap.head.size() / channels - 1);
    for (size_t c = 0; c < channels; ++c)
      lap.lead_in.push_back(2 * lap.head[c] - lap.head[mirrored * channels + c]);
  }
  const auto start = lap.head.begin() + early_frames * channels;
  lap.lead_in.insert(lap.lead_in.end(), lap.head.begin(), start);
  lap.head.erase(lap.head.begin(), start);
  return lap;
}

}  // namespace twiddle
