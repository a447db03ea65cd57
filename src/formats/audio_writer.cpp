#include "formats/audio_writer.h"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>

#include "base/text.h"
#include "formats/native_tags.h"

namespace twiddle {
namespace {

/// One large write crashes the Vorbis encoder.
constexpr size_t kMostFramesPerWrite = 16384;
constexpr sf_count_t kLargestPlainWavBytes = 0xFFF00000;

/// About 190 kbit/s in stereo, whichever the codec.
double compression_level(int subtype) {
  return subtype == SF_FORMAT_OPUS ? 0.64 : subtype == SF_FORMAT_VORBIS ? 0.4 : 0.2;
}

}  // namespace

AudioWriter::AudioWriter(const std::filesystem::path& path, const AudioInfo& sound,
                         const AudioEncoding& encoding, const Options& options)
    : path_(path),
      channels_(sound.format.channels),
      encoding_(encoding),
      file_(path, options.if_exists),
      sink_{.descriptor = file_.descriptor()},
      quantiser_(std::max(integer_bits(encoding.sample_format), 8), options.dithers) {
  const int container = encoding.sndfile_format & SF_FORMAT_TYPEMASK;
  if (container == SF_FORMAT_OGG) ogg_places_ = places_in_ogg(channels_);
  if (container == SF_FORMAT_FLAC) flac_tag_blocks_ = flac_tag_blocks_of(options.tags_from);
  if (!flac_tag_blocks_.empty()) sink_.origin = room_for_flac_tag_blocks(flac_tag_blocks_);
  if (container == SF_FORMAT_MPEG) {
    const std::string tag = id3_tag_of(options.tags_from);
    file_.write(tag);
    sink_.origin = tag.size();
  }
  open_sound(sound);
}

void AudioWriter::open_sound(const AudioInfo& sound) {
  static SF_VIRTUAL_IO calls{.get_filelen = [](void* sink) { return static_cast<Sink*>(sink)->length; },
                             .seek =
                                 [](sf_count_t offset, int whence, void* to) {
                                   Sink& sink = *static_cast<Sink*>(to);
                                   return sink.position = offset + (whence == SEEK_CUR   ? sink.position
                                                                    : whence == SEEK_END ? sink.length
                                                                                         : 0);
                                 },
                             .read = [](void*, sf_count_t, void*) -> sf_count_t { return 0; },
                             .write =
                                 [](const void* bytes, sf_count_t count, void* to) {
                                   Sink& sink = *static_cast<Sink*>(to);
                                   for (sf_count_t done = 0; done < count && sink.error == 0;) {
                                     const ssize_t written =
                                         ::pwrite(sink.descriptor, static_cast<const char*>(bytes) + done,
                                                  count - done, sink.origin + sink.position + done);
                                     if (written < 0 && errno != EINTR) sink.error = errno;
                                     done += std::max<ssize_t>(written, 0);
                                   }
                                   sink.position += count;
                                   sink.length = std::max(sink.length, sink.position);
                                   return count;
                                 },
                             .tell = [](void* sink) { return static_cast<Sink*>(sink)->position; }};
  SF_INFO header{.samplerate = static_cast<int>(std::lround(encoding_.rate_hz)),
                 .channels = static_cast<int>(channels_),
                 .format = encoding_.sndfile_format};
  sound_.reset(sf_open_virtual(&calls, SFM_WRITE, &header, &sink_));
  if (!sound_) {
    throw std::runtime_error(fmt::format("cannot write {} with {} channels at {:g} Hz. Write .wav instead.",
                                         path_.string(), channels_, encoding_.rate_hz));
  }
  SNDFILE* const handle = sound_.get();
  // Its time stamp would make equal runs differ. RF64 starts without one, and would take this as a request.
  if ((header.format & SF_FORMAT_TYPEMASK) != SF_FORMAT_RF64)
    sf_command(handle, SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE);
  if (lower_case(path_.extension().string()) == ".wav")
    sf_command(handle, SFC_RF64_AUTO_DOWNGRADE, nullptr, SF_TRUE);
  if (encoding_.sample_format == SampleFormat::kLossy) {
    double level = compression_level(header.format & SF_FORMAT_SUBMASK);
    sf_command(handle, SFC_SET_COMPRESSION_LEVEL, &level, sizeof level);
  }
  std::vector<int> speaker_map;
  for (const std::string& speaker : sound.speakers) {
    const auto* known = std::ranges::find(kSndfileSpeakers, speaker, &std::pair<int, const char*>::second);
    if (known != kSndfileSpeakers.end()) speaker_map.push_back(known->first);
  }
  if (channels_ > 2 && speaker_map.size() == channels_)
    sf_command(handle, SFC_SET_CHANNEL_MAP_INFO, speaker_map.data(), channels_ * sizeof(int));
  for (const auto& [id, name] : kSndfileTags) {
    if (sink_.origin == 0 && sound.tags.contains(name))
      sf_set_string(handle, id, sound.tags.at(name).c_str());
  }
}

void AudioWriter::write(std::span<const float> frames) {
  for (; frames.size() > kMostFramesPerWrite * channels_;
       frames = frames.subspan(kMostFramesPerWrite * channels_)) {
    write(frames.first(kMostFramesPerWrite * channels_));
  }
  const size_t count = frames.size();
  if (const int bits = integer_bits(encoding_.sample_format); bits != 0) {
    integers_.resize(count);
    quantiser_.quantise(frames, integers_);
    if (bits > 16) return check(sf_write_int(sound_.get(), integers_.data(), count), count);
    shorts_.resize(count);  // libsndfile writes these in one piece, and converts others in small ones.
    std::ranges::transform(integers_, shorts_.begin(),
                           [](int32_t value) { return static_cast<int16_t>(value >> 16); });
    return check(sf_write_short(sound_.get(), shorts_.data(), count), count);
  }
  if (encoding_.sample_format == SampleFormat::kLossy) {
    clamped_.resize(count);
    for (size_t i = 0; i < count; ++i) {
      clamped_[ogg_places_.empty() ? i : i - i % channels_ + ogg_places_[i % channels_]] =
          std::clamp(frames[i], -1.0F, 1.0F);
    }
    frames = clamped_;
  }
  check(sf_write_float(sound_.get(), frames.data(), count), count);
}

void AudioWriter::write_exact(std::span<const double> frames) {
  const size_t count = frames.size();
  if (integer_bits(encoding_.sample_format) == 0)
    return check(sf_write_double(sound_.get(), frames.data(), count), count);
  integers_.resize(count);
  std::ranges::transform(frames, integers_.begin(), [](double sample) {
    return static_cast<int32_t>(std::clamp(sample * 0x1p31, -0x1p31, 0x1p31 - 1));
  });
  check(sf_write_int(sound_.get(), integers_.data(), count), count);
}

void AudioWriter::check(sf_count_t written, size_t wanted) const {
  if (sink_.error != 0) throw file_error("write", path_, sink_.error);
  if (written != static_cast<sf_count_t>(wanted))
    throw std::runtime_error(fmt::format("cannot write {}: {}", path_.string(), sf_strerror(sound_.get())));
  const int container = encoding_.sndfile_format & SF_FORMAT_TYPEMASK;
  if (sink_.length > kLargestPlainWavBytes &&
      (container == SF_FORMAT_WAV || container == SF_FORMAT_WAVEX || container == SF_FORMAT_AIFF)) {
    throw std::runtime_error(path_.string() +
                             " would pass 4 GiB, the limit of its format. Write .rf64 or .flac.");
  }
}

void AudioWriter::checkpoint() {
  sf_command(sound_.get(), SFC_UPDATE_HEADER_NOW, nullptr, 0);
  check(0, 0);
  if (!is_named_) file_.commit();
  is_named_ = true;
}

void AudioWriter::finish() {
  // libsndfile starts a FLAC stream with its first sample, and there may be none.
  if (sink_.length == 0 && (encoding_.sndfile_format & SF_FORMAT_TYPEMASK) == SF_FORMAT_FLAC)
    sf_command(sound_.get(), SFC_UPDATE_HEADER_NOW, nullptr, 0);
  if (const int error = sf_close(sound_.release()); error != 0) {
    throw std::runtime_error(fmt::format("cannot write {}: {}", path_.string(), sf_error_number(error)));
  }
  check(0, 0);
  if (!flac_tag_blocks_.empty() && !insert_flac_tag_blocks(file_.descriptor(), flac_tag_blocks_))
    throw file_error("write", path_, errno);
  if (!is_named_) file_.commit();
}

}  // namespace twiddle
