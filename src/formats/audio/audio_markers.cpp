#include "formats/audio/audio_markers.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/file_descriptor.h"

namespace twiddle {
namespace {

constexpr auto kChunksMadeAnew = std::to_array<std::string_view>({
    "fmt ", "fact", "ds64", "data", "COMM", "FVER", "SSND", "desc", "kuki", "pakt", "wave", "chan", "CHAN",
    "mext",                                                  // The sound and its coding.
    "id3 ", "ID3 ", "info", "NAME", "AUTH", "ANNO", "(c) ",  // Tags.
    "JUNK", "junk", "PAD ", "FLLR", "free", "elm1",          // Padding.
    "PEAK", "peak", "levl", "MD5 ", "ovvw", "ovwf", "DGDA", "LGWV", "rgad", "qlty"  // Measures of the
                                                                                    // samples.
});

constexpr auto kChunkWords =
    std::to_array<std::pair<std::string_view, std::string_view>>({{"cue ", "cues"},
                                                                  {"MARK", "cues"},
                                                                  {"mark", "cues"},
                                                                  {"regn", "regions"},
                                                                  {"LIST", "labels"},
                                                                  {"strg", "labels"},
                                                                  {"smpl", "loops"},
                                                                  {"INST", "loops"},
                                                                  {"inst", "sampler settings"},
                                                                  {"acid", "tempo"},
                                                                  {"bext", "broadcast time stamp"},
                                                                  {"iXML", "iXML"}});

/// With spaces in its place, so that the size stays.
void blank_xml_elements(std::string& xml, std::string_view name) {
  const std::string closing = fmt::format("</{}>", name);
  for (size_t end = xml.find(closing); end != std::string::npos; end = xml.find(closing, end + 1)) {
    const size_t bare = xml.rfind(fmt::format("<{}>", name), end);
    const size_t start = bare != std::string::npos ? bare : xml.rfind(fmt::format("<{} ", name), end);
    if (start == std::string::npos) return;
    std::fill_n(xml.begin() + start, end + closing.size() - start, ' ');
  }
}

void forget_loudness(Chunk& chunk) {
  if (chunk.id == "iXML" || chunk.id == "axml") {
    for (const char* name :
         {"LOUDNESS", "loudnessMetadata", "BWF_LOUDNESS_VALUE", "BWF_LOUDNESS_RANGE",
          "BWF_MAX_TRUE_PEAK_LEVEL", "BWF_MAX_MOMENTARY_LOUDNESS", "BWF_MAX_SHORT_TERM_LOUDNESS"})
      blank_xml_elements(chunk.body, name);
  }
  // EBU Tech 3285: version 2 has five measures, and 0x7FFF says that one was not taken.
  constexpr size_t kVersionAt = 346;
  constexpr size_t kLoudnessAt = 412;
  constexpr size_t kLoudnessEnd = 422;
  if (chunk.id != "bext" || chunk.body.size() < kLoudnessEnd ||
      little_endian(chunk.body.substr(kVersionAt, 2)) < 2)
    return;
  for (size_t at = kLoudnessAt; at < kLoudnessEnd; at += 2) chunk.body.replace(at, 2, "\xFF\x7F");
}

bool has_flac_cue_sheet(int descriptor) {
  constexpr int kCueSheet = 5;
  constexpr int kMostBlocks = 1024;
  if (read_at(descriptor, 0, 4) != "fLaC") return false;
  int64_t at = 4;
  for (int block = 0; block < kMostBlocks; ++block) {
    const std::string header = read_at(descriptor, at, 4);
    if (header.size() < 4) break;
    if ((header[0] & 0x7F) == kCueSheet) return true;
    if ((header[0] & 0x80) != 0) break;
    at += 4 + static_cast<int64_t>(big_endian(header.substr(1)));
  }
  return false;
}

}  // namespace

AudioMarkers::AudioMarkers(int descriptor) : has_flac_cue_sheet_(has_flac_cue_sheet(descriptor)) {
  const ChunkList list(descriptor);
  family_ = list.family();
  for (const ChunkList::Place& place : list.all()) {
    if (std::ranges::count(kChunksMadeAnew, place.id) > 0) continue;
    Chunk chunk{place.id, list.body(&place)};
    if (chunk.body.empty() || (chunk.id == "LIST" && !chunk.body.starts_with("adtl"))) continue;
    chunks_.push_back(std::move(chunk));
  }
}

std::string AudioMarkers::bytes_for(ChunkFamily family, bool is_sound_changed, bool needs_even_sizes) const {
  std::string bytes;
  if (family != family_) return bytes;
  for (Chunk chunk : chunks_) {
    if (is_sound_changed) forget_loudness(chunk);
    if (needs_even_sizes && chunk.body.size() % 2 != 0)
      chunk.body += chunk.body.starts_with('<') ? ' ' : '\0';
    bytes += chunk_bytes(family, chunk);
  }
  return bytes;
}

std::vector<std::string> AudioMarkers::lost_in(ChunkFamily family) const {
  std::vector<std::string> lost;
  if (has_flac_cue_sheet_) lost.emplace_back("cue sheet");
  if (family == family_) return lost;
  for (const Chunk& chunk : chunks_) {
    std::string words = fmt::format("\"{}\" chunk", chunk.id);
    for (const auto& [id, known] : kChunkWords) {
      if (id == chunk.id) words = known;
    }
    if (std::ranges::count(lost, words) == 0) lost.push_back(std::move(words));
  }
  return lost;
}

}  // namespace twiddle
