#include "formats/audio/audio_writer.h"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>

#include "base/paths.h"
#include "base/small_file.h"
#include "base/write_behind.h"
#include "formats/audio/decoder.h"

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
      sink_{.bytes = AlignedWriter(file_.descriptor())},
      quantiser_(std::max(integer_bits(encoding.sample_format), 8), options.dithers) {
  if (needs_layout(sound.speakers)) mask_ = mask_of_speakers(sound.speakers);
  order_ = container() == SF_FORMAT_OGG
               ? ChannelOrder::between(sound.speakers, ogg_speakers(channels_)).value_or(ChannelOrder())
               : ChannelOrder::into_wav_order(sound.speakers);
  take_tags(options.tags_from, sound);
  if (container() == SF_FORMAT_MPEG) {
    tags_.forget_measures();
    const std::string tag = id3_tag_bytes(tags_);
    file_.write(tag);
    sink_.origin = tag.size();
  } else {
    sink_.origin = leading_chunks().size();
  }
  open_sound();
}

ChunkFamily AudioWriter::family() const {
  switch (container()) {
    case SF_FORMAT_WAV:
    case SF_FORMAT_WAVEX:
    case SF_FORMAT_RF64: return ChunkFamily::kWav;
    case SF_FORMAT_AIFF: return ChunkFamily::kAiff;
    case SF_FORMAT_CAF: return ChunkFamily::kCaf;
    default: return ChunkFamily::kNone;
  }
}

void AudioWriter::take_tags(const std::filesystem::path& from, const AudioInfo& sound) {
  if (!from.empty()) {
    const AudioSource source = find_audio_source(from);
    const FileDescriptor file = source.open();
    source_name_ = source.name.string();
    tags_ = read_tags(file.get(), from);
    // TagLib does not know Matroska.
    const bool is_matroska = read_at(file.get(), 0, 4) == "\x1A\x45\xDF\xA3";
    if (const std::string cover = is_matroska && tags_.pictures.empty() ? cover_by_ffmpeg(source) : "";
        !cover.empty())
      tags_.pictures.push_back({.mime_type = mime_type_of_picture(cover), .bytes = cover});
    markers_ = AudioMarkers(file.get());
    lost_ = markers_.lost_in(family());
  }
  if (tags_.text.empty()) {  // TagLib does not know every format that we decode.
    for (const auto& [name, value] : sound.tags) tags_.add_foreign(name, value);
  }
  tags_.fit_to_new_file(encoding_.rate_hz / sound.format.rate_hz);
  if (mask_ && container() == SF_FORMAT_FLAC) tags_.text[kChannelMaskTag] = {fmt::format("0x{:04X}", *mask_)};
}

std::string AudioWriter::leading_chunks() const {
  // In RF64, libsndfile loses its way at the padding after a chunk of odd size.
  std::string bytes = markers_.bytes_for(family(), is_sound_changed_, container() == SF_FORMAT_RF64);
  if (mask_ && (family() == ChunkFamily::kAiff || family() == ChunkFamily::kCaf))
    bytes += chunk_bytes(family(),
                         {family() == ChunkFamily::kCaf ? "chan" : "CHAN", apple_layout_of_mask(*mask_)});
  return bytes;
}

/// Follows each time that libsndfile has written its header.
void AudioWriter::complete_chunks(std::string_view trailing) {
  constexpr int64_t kMaskAt = 20;
  const int descriptor = file_.descriptor();
  if (!add_chunks(descriptor, leading_chunks(), trailing)) throw file_error("write", path_, errno);
  if (!mask_ || family() != ChunkFamily::kWav) return;
  // libsndfile would make up a layout for channels that have none.
  const ChunkList chunks(descriptor);
  const ChunkList::Place* format = chunks.find("fmt ");
  if (format != nullptr && format->size >= kMaskAt + 4 &&
      !write_at(descriptor, format->body_at + kMaskAt, little_endian_bytes(*mask_, 4)))
    throw file_error("write", path_, errno);
}

void AudioWriter::open_sound() {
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
                                   if (sink.error == 0 && !sink.bytes.write(sink.origin + sink.position,
                                                                            {static_cast<const char*>(bytes),
                                                                             static_cast<size_t>(count)}))
                                     sink.error = errno;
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
  if (is_standard_output(path_) || has_extension(path_, {".wav"}))
    sf_command(handle, SFC_RF64_AUTO_DOWNGRADE, nullptr, SF_TRUE);
  if (encoding_.sample_format == SampleFormat::kLossy) {
    double level = compression_level(header.format & SF_FORMAT_SUBMASK);
    sf_command(handle, SFC_SET_COMPRESSION_LEVEL, &level, sizeof level);
  }
}

void AudioWriter::write(std::span<const float> frames) {
  is_sound_changed_ = true;
  while (!frames.empty()) {
    std::span<const float> block = frames.first(std::min(frames.size(), kMostFramesPerWrite * channels_));
    frames = frames.subspan(block.size());
    if (order_.moves()) {
      ordered_.assign(block.begin(), block.end());
      order_.apply(std::span(ordered_));
      block = ordered_;
    }
    const int64_t bytes_before = sink_.length;
    write_block(block);
    // A recording must not wait for the disk, and what goes to standard output is read again.
    if (!is_named_ && !is_standard_output(path_))
      write_behind(file_.descriptor(), bytes_before, sink_.length);
  }
}

void AudioWriter::write_block(std::span<const float> frames) {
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
    for (size_t i = 0; i < count; ++i) clamped_[i] = std::clamp(frames[i], -1.0F, 1.0F);
    frames = clamped_;
  }
  check(sf_write_float(sound_.get(), frames.data(), count), count);
}

void AudioWriter::write_exact(std::span<const double> frames) {
  std::vector<double> ordered;
  if (order_.moves()) {
    ordered.assign(frames.begin(), frames.end());
    order_.apply(std::span(ordered));
    frames = ordered;
  }
  const size_t count = frames.size();
  if (integer_bits(encoding_.sample_format) == 0)
    return check(sf_write_double(sound_.get(), frames.data(), count), count);
  integers_.resize(count);
  std::ranges::transform(frames, integers_.begin(), [](double sample) {
    return static_cast<int32_t>(std::clamp(sample * 0x1p31, -0x1p31, 0x1p31 - 1));
  });
  check(sf_write_int(sound_.get(), integers_.data(), count), count);
}

void AudioWriter::flush() {
  if (sink_.error == 0 && !sink_.bytes.flush()) sink_.error = errno;
  check(0, 0);
}

void AudioWriter::check(sf_count_t written, size_t wanted) const {
  if (sink_.error != 0) throw file_error("write", path_, sink_.error);
  if (written != static_cast<sf_count_t>(wanted))
    throw std::runtime_error(fmt::format("cannot write {}: {}", path_.string(), sf_strerror(sound_.get())));
  if (sink_.origin + sink_.length > kLargestPlainWavBytes &&
      (container() == SF_FORMAT_WAV || container() == SF_FORMAT_WAVEX || container() == SF_FORMAT_AIFF)) {
    throw std::runtime_error(path_.string() +
                             " would pass 4 GiB, the limit of its format. Write .rf64 or .flac.");
  }
}

void AudioWriter::checkpoint() {
  if (is_standard_output(path_)) return;  // What has left cannot be amended.
  sf_command(sound_.get(), SFC_UPDATE_HEADER_NOW, nullptr, 0);
  flush();
  if (family() != ChunkFamily::kNone) complete_chunks({});
  if (!is_named_) file_.commit();
  is_named_ = true;
}

void AudioWriter::finish() {
  // libsndfile starts a FLAC stream with its first sample, and there may be none.
  if (sink_.length == 0 && container() == SF_FORMAT_FLAC)
    sf_command(sound_.get(), SFC_UPDATE_HEADER_NOW, nullptr, 0);
  if (const int error = sf_close(sound_.release()); error != 0) {
    throw std::runtime_error(fmt::format("cannot write {}: {}", path_.string(), sf_error_number(error)));
  }
  flush();
  if (is_sound_changed_) tags_.forget_measures();
  if (family() != ChunkFamily::kNone) {
    complete_chunks(tag_chunk_bytes(tags_, family(), lost_));
  } else if (container() != SF_FORMAT_MPEG && !write_xiph_tags(tags_, file_.descriptor(), lost_)) {
    throw file_error("write", path_, errno);
  }
  if (!is_named_) file_.commit();
}

std::vector<std::string> AudioWriter::warnings() const {
  if (lost_.empty()) return {};
  std::string list;
  for (size_t i = 0; i < lost_.size(); ++i)
    list.append(i == 0 ? "" : i + 1 < lost_.size() ? ", " : " and ").append(lost_[i]);
  return {fmt::format("{} does not keep the {} of {}", path_.string(), list, source_name_)};
}

}  // namespace twiddle
