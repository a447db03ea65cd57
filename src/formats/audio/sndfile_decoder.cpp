#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>

#include "base/file_descriptor.h"
#include "base/small_file.h"
#include "formats/audio/audio_chunks.h"
#include "formats/audio/decoder.h"
#include "formats/audio/sndfile_handle.h"
#include "formats/audio/sndfile_info.h"

namespace twiddle {
namespace {

/// A lossy decoder needs this much before a seek's target to give the right samples there.
constexpr uint64_t kSeekRunUpFrames = 16384;

constexpr int64_t kMostStrayBytes = 8192;

class SndfileDecoder final : public Decoder {
public:
  explicit SndfileDecoder(const AudioSource& source)
      : path_(source.name), descriptor_(source.open()), file_(nullptr, &sf_close) {
    struct stat status {};
    if (::fstat(descriptor_.get(), &status) != 0) throw file_error("open", path_, errno);
    part_ = source.part.value_or(ByteRange{0, status.st_size});
    // A copy, since libsndfile closes the descriptor when it fails, whatever it is told.
    file_.reset(source.part ? open_part()
                            : sf_open_fd(::fcntl(descriptor_.get(), F_DUPFD_CLOEXEC, 0), SFM_READ, &header_,
                                         SF_TRUE));
    if (!file_) return;
    info = sndfile_info(file_.get(), header_, descriptor_.get(), part_.start);
    if (lacks_its_end(file_.get())) {
      warnings.push_back(path_.string() +
                         " is cut short: it ends before its header says. All that it holds is used.");
    }
  }

  bool is_open() const { return file_ != nullptr; }

  /// Why libsndfile would stop early or stumble, or nothing.
  std::string weakness() const {
    if (container() == SF_FORMAT_FLAC && !info.expected_frames) return "it is a FLAC file of unknown length";
    if (container() == SF_FORMAT_MPEG && !has_mp3_length_header())
      return "it is an MP3 file with no length header";
    if (container() == SF_FORMAT_MPEG && outlasts_mp3_length_header())
      return "it is several MP3 files joined";
    if (container() == SF_FORMAT_RF64 && header_.frames == 0 && part_.size > kMostStrayBytes)
      return "it is an RF64 file of unknown length";
    return {};
  }

  bool checks_its_own_end() const { return container() == SF_FORMAT_MPEG; }

  size_t read(std::span<float> frames) override {
    if ((header_.format & SF_FORMAT_SUBMASK) ==
        SF_FORMAT_PCM_16) {  // In one piece, and converted in vectors.
      shorts_.resize(frames.size());
      const sf_count_t frames_read =
          sf_readf_short(file_.get(), shorts_.data(), frames.size() / info.format.channels);
      std::ranges::transform(shorts_, frames.begin(), [](int16_t sample) { return sample * 0x1p-15F; });
      return finish_read(frames, frames_read);
    }
    return finish_read(frames,
                       sf_readf_float(file_.get(), frames.data(), frames.size() / info.format.channels));
  }

  size_t read(std::span<double> frames) override {
    return finish_read(frames,
                       sf_readf_double(file_.get(), frames.data(), frames.size() / info.format.channels));
  }

  void seek(uint64_t frame) override {
    frame = std::min<uint64_t>(frame, header_.frames);
    position_ =
        info.sample_format == SampleFormat::kLossy ? frame - std::min(frame, kSeekRunUpFrames) : frame;
    if (sf_seek(file_.get(), position_, SEEK_SET) < 0)
      throw std::runtime_error("cannot seek in " + path_.string());
    std::vector<float> run_up((frame - position_) * info.format.channels);
    if (!run_up.empty()) read(run_up);
  }

private:
  int container() const { return header_.format & SF_FORMAT_TYPEMASK; }

  SNDFILE* open_part() {
    static SF_VIRTUAL_IO calls{
        .get_filelen = [](void* self) -> sf_count_t {
          return static_cast<SndfileDecoder*>(self)->part_.size;
        },
        .seek = [](sf_count_t offset, int whence, void* self) -> sf_count_t {
          auto& it = *static_cast<SndfileDecoder*>(self);
          return it.part_position_ = offset + (whence == SEEK_CUR   ? it.part_position_
                                               : whence == SEEK_END ? it.part_.size
                                                                    : 0);
        },
        .read = [](void* to, sf_count_t count, void* self) -> sf_count_t {
          auto& it = *static_cast<SndfileDecoder*>(self);
          const std::string bytes = it.bytes_at(
              it.part_position_, std::clamp<int64_t>(it.part_.size - it.part_position_, 0, count));
          it.part_position_ += static_cast<int64_t>(bytes.size());
          return static_cast<sf_count_t>(bytes.copy(static_cast<char*>(to), bytes.size()));
        },
        .tell = [](void* self) -> sf_count_t { return static_cast<SndfileDecoder*>(self)->part_position_; }};
    return sf_open_virtual(&calls, SFM_READ, &header_, this);
  }

  std::string bytes_at(int64_t offset, size_t count) const {
    return read_at(descriptor_.get(), part_.start + offset, count);
  }

  int64_t id3_tag_size() const {
    const std::string header = bytes_at(0, 10);
    if (header.size() < 10 || !header.starts_with("ID3")) return 0;
    int64_t size = 0;
    for (const char byte : header.substr(6)) size = size << 7 | (byte & 0x7F);
    const bool has_footer = (header[5] & 0x10) != 0;
    return size + (has_footer ? 20 : 10);
  }

  bool has_mp3_length_header() const {
    const std::string first_frame = bytes_at(id3_tag_size(), 256);
    return first_frame.find("Xing") != std::string::npos || first_frame.find("Info") != std::string::npos;
  }

  bool outlasts_mp3_length_header() const {
    const std::string frame = bytes_at(id3_tag_size(), 256);
    const size_t at = std::min(frame.find("Xing"), frame.find("Info"));
    const bool counts_frames_and_bytes = at + 16 <= frame.size() && (frame[at + 7] & 3) == 3;
    return counts_frames_and_bytes &&
           has_more_than_tags_from(id3_tag_size() +
                                   static_cast<int64_t>(big_endian(frame.substr(at + 12, 4))));
  }

  /// Tags may follow the sound, but not this much of anything else.
  bool has_more_than_tags_from(int64_t offset) const {
    return part_.size - offset > kMostStrayBytes &&
           bytes_at(part_.size - 512, 512).find("APETAGEX") == std::string::npos;
  }

  template <class Sample>
  size_t finish_read(std::span<Sample> frames, sf_count_t frames_read) {
    const size_t count = frames_read * info.format.channels;
    position_ += frames_read;
    const bool ended = count < frames.size();
    const bool length_is_exact =
        container() == SF_FORMAT_FLAC || (container() == SF_FORMAT_MPEG && ended && has_mp3_length_header());
    const bool failed = sf_error(file_.get()) != SF_ERR_NO_ERROR &&
                        !(info.expected_frames && position_ >= *info.expected_frames);
    if (failed || (ended && length_is_exact &&
                   position_ + kLengthSlackFrames * (container() == SF_FORMAT_MPEG ? 1 : 0) <
                       info.expected_frames.value_or(0))) {
      throw std::runtime_error(fmt::format("{} is damaged or cut short at {:.2f} s. Get a whole copy of it.",
                                           path_.string(), position_ / info.format.rate_hz));
    }
    if (ended && container() == SF_FORMAT_MPEG &&
        has_more_than_tags_from(::lseek(descriptor_.get(), 0, SEEK_CUR))) {
      throw std::runtime_error(
          fmt::format("{} goes on past the {:.1f} s that could be read. Install ffmpeg (apt install ffmpeg), "
                      "or convert it.",
                      path_.string(), position_ / info.format.rate_hz));
    }
    return count;
  }

  /// Encoders disagree on whether an MP3's count includes its first and last frames.
  static constexpr uint64_t kLengthSlackFrames = 4608;

  std::filesystem::path path_;
  FileDescriptor descriptor_;
  SndfileHandle file_;
  SF_INFO header_{};
  ByteRange part_;
  int64_t part_position_ = 0;
  uint64_t position_ = 0;
  std::vector<int16_t> shorts_;
};

}  // namespace

std::unique_ptr<Decoder> open_with_sndfile(const AudioSource& source, bool last_resort, std::string& reason) {
  auto decoder = std::make_unique<SndfileDecoder>(source);
  reason = decoder->is_open() ? decoder->weakness() : "it is not WAV, AIFF, Ogg, MP3 or plain FLAC";
  if (reason.empty() || (last_resort && decoder->is_open() && decoder->checks_its_own_end())) return decoder;
  return nullptr;
}

}  // namespace twiddle
