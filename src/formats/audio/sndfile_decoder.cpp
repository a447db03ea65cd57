#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>

#include "base/file_descriptor.h"
#include "base/text.h"
#include "formats/audio/audio_chunks.h"
#include "formats/audio/audio_layouts.h"
#include "formats/audio/audio_tags.h"
#include "formats/audio/decoder.h"
#include "formats/audio/sndfile_handle.h"

namespace twiddle {
namespace {

/// A lossy decoder needs this much before a seek's target to give the right samples there.
constexpr uint64_t kSeekRunUpFrames = 16384;

constexpr int64_t kMostStrayBytes = 8192;

constexpr std::array<std::pair<int, const char*>, 9> kSndfileTags{{
    {SF_STR_TITLE, "title"},
    {SF_STR_ARTIST, "artist"},
    {SF_STR_ALBUM, "album"},
    {SF_STR_DATE, "date"},
    {SF_STR_TRACKNUMBER, "track"},
    {SF_STR_GENRE, "genre"},
    {SF_STR_COMMENT, "comment"},
    {SF_STR_COPYRIGHT, "copyright"},
    {SF_STR_LICENSE, "license"},
}};

/// In the order of kFileSpeakers.
constexpr std::array<int, 18> kSndfileSpeakers{SF_CHANNEL_MAP_LEFT,
                                               SF_CHANNEL_MAP_RIGHT,
                                               SF_CHANNEL_MAP_CENTER,
                                               SF_CHANNEL_MAP_LFE,
                                               SF_CHANNEL_MAP_REAR_LEFT,
                                               SF_CHANNEL_MAP_REAR_RIGHT,
                                               SF_CHANNEL_MAP_FRONT_LEFT_OF_CENTER,
                                               SF_CHANNEL_MAP_FRONT_RIGHT_OF_CENTER,
                                               SF_CHANNEL_MAP_REAR_CENTER,
                                               SF_CHANNEL_MAP_SIDE_LEFT,
                                               SF_CHANNEL_MAP_SIDE_RIGHT,
                                               SF_CHANNEL_MAP_TOP_CENTER,
                                               SF_CHANNEL_MAP_TOP_FRONT_LEFT,
                                               SF_CHANNEL_MAP_TOP_FRONT_CENTER,
                                               SF_CHANNEL_MAP_TOP_FRONT_RIGHT,
                                               SF_CHANNEL_MAP_TOP_REAR_LEFT,
                                               SF_CHANNEL_MAP_TOP_REAR_CENTER,
                                               SF_CHANNEL_MAP_TOP_REAR_RIGHT};

SampleFormat sample_format_of(int sndfile_format) {
  switch (sndfile_format & SF_FORMAT_SUBMASK) {
    case SF_FORMAT_PCM_S8:
    case SF_FORMAT_PCM_U8: return SampleFormat::kInt8;
    case SF_FORMAT_ALAC_20:
    case SF_FORMAT_ALAC_24:
    case SF_FORMAT_PCM_24: return SampleFormat::kInt24;
    case SF_FORMAT_ALAC_32:
    case SF_FORMAT_PCM_32: return SampleFormat::kInt32;
    case SF_FORMAT_FLOAT: return SampleFormat::kFloat;
    case SF_FORMAT_DOUBLE: return SampleFormat::kDouble;
    case SF_FORMAT_ULAW: return SampleFormat::kMuLaw;
    case SF_FORMAT_ALAW: return SampleFormat::kALaw;
    case SF_FORMAT_VORBIS:
    case SF_FORMAT_OPUS:
    case SF_FORMAT_MPEG_LAYER_I:
    case SF_FORMAT_MPEG_LAYER_II:
    case SF_FORMAT_MPEG_LAYER_III: return SampleFormat::kLossy;
    default: return SampleFormat::kInt16;
  }
}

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
    if (file_) describe();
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

  Speakers stored_speakers(const ChunkList& chunks) const {
    const size_t channels = info.format.channels;
    if (container() == SF_FORMAT_OGG) {
      constexpr size_t kOpusFamilyAt = 18;  // Families past 1 are ambisonic or have no speakers.
      const std::string page = bytes_at(0, 128);
      const size_t head = page.find("OpusHead");
      const bool is_nameless = head != std::string::npos && big_endian(bytes_at(head + kOpusFamilyAt, 1)) > 1;
      return is_nameless ? Speakers(channels) : ogg_speakers(channels);
    }
    if (container() == SF_FORMAT_FLAC) {
      const AudioTags tags = read_tags(descriptor_.get(), "sound.flac");
      if (!tags.text.contains(kChannelMaskTag)) return flac_speakers(channels);
      return speakers_of_mask(std::strtoul(tags.text.at(kChannelMaskTag)[0].c_str(), nullptr, 16), channels);
    }
    if (container() == SF_FORMAT_CAF || container() == SF_FORMAT_AIFF) {
      return speakers_of_apple_layout(chunks.body(container() == SF_FORMAT_CAF ? "chan" : "CHAN"), channels)
          .value_or(default_speakers(channels));
    }
    std::vector<int> map(channels);
    if (sf_command(file_.get(), SFC_GET_CHANNEL_MAP_INFO, map.data(), map.size() * sizeof(int)) != SF_TRUE)
      return default_speakers(channels);
    Speakers speakers(channels);
    for (size_t c = 0; c < channels; ++c) {
      const size_t bit = std::ranges::find(kSndfileSpeakers, map[c]) - kSndfileSpeakers.begin();
      if (bit < kFileSpeakers.size()) speakers[c] = kFileSpeakers[bit].name;
    }
    return speakers;
  }

  /// A header may say that not all bits of a sample are used.
  float stored_full_scale(const ChunkList& chunks) const {
    uint64_t bits = (header_.format & SF_FORMAT_SUBMASK) == SF_FORMAT_ALAC_20 ? 20 : 0;
    if (const std::string format = chunks.body("fmt "); format.size() >= 16)
      bits = little_endian(format.substr(format.size() >= 40 && format.starts_with("\xFE\xFF") ? 18 : 14, 2));
    if (const std::string common = chunks.body("COMM"); common.size() >= 8)
      bits = big_endian(common.substr(6, 2));
    const int room = integer_bits(info.sample_format);
    const bool is_short = static_cast<int>(bits) < room && bits > 8;
    return is_short ? full_scale_of_bits(static_cast<int>(bits)) : full_scale_of(info.sample_format);
  }

  void describe() {
    info.format = {static_cast<double>(header_.samplerate), static_cast<size_t>(header_.channels)};
    info.sample_format = sample_format_of(header_.format);
    if (header_.frames < SF_COUNT_MAX / 2 && header_.seekable != 0) info.expected_frames = header_.frames;
    for (const auto& [id, name] : kSndfileTags) {
      if (const char* text = sf_get_string(file_.get(), id); text != nullptr && *text != 0)
        info.tags[name] = text;
    }
    const ChunkList chunks(descriptor_.get());
    info.speakers = stored_speakers(chunks);
    info.full_scale = stored_full_scale(chunks);
    if (log_tells_of_missing_end()) {
      warnings.push_back(path_.string() +
                         " is cut short: it ends before its header says. All that it holds is used.");
    }
  }

  /// libsndfile shortens such a file quietly, and says so only in its log.
  bool log_tells_of_missing_end() const {
    std::string log(16384, '\0');
    log.resize(sf_command(file_.get(), SFC_GET_LOG_INFO, log.data(), log.size()));
    for (const std::string_view line : split(log, "\n")) {
      if (line.find("lacks an end-of-stream") != std::string_view::npos) return true;
      const std::vector<std::string_view> words = split(line, " :()");  // "data : 96000 (should be 4000)"
      if (words.size() == 5 && (words[0] == "data" || words[0] == "SSND") && words[2] == "should") {
        constexpr double kUnknownLengthBytes = 0x7F000000;  // What programs write to a pipe.
        const double claimed = parse_number(words[1]).value_or(0);
        return claimed < kUnknownLengthBytes && claimed > parse_number(words[4]).value_or(0) + 8;
      }
    }
    return false;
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
