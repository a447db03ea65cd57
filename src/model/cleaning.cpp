#include "model/cleaning.h"

#include <fmt/core.h>

#include "engine/denoise_file.h"
#include "eq/band_list.h"
#include "formats/audio/audio_reader.h"

namespace twiddle {
namespace {

constexpr double kLiveSampleSeconds = 2;
constexpr double kMouseClickSeconds = 0.4;  ///< The click that asks for it is no part of the noise.

std::optional<Hum> hum_in_file(const std::filesystem::path& path, TimeSpan span,
                               const OnProgress& on_progress) {
  AudioReader reader(path);
  const StreamFormat format = reader.info().format;
  if (span.start_seconds > 0) reader.seek(format.frames_in(span.start_seconds));
  HumFinder finder(format, span.seconds());
  const size_t wanted = format.frames_in(span.seconds()) * format.channels;
  for (size_t done = 0; done < wanted;) {
    const std::span<const float> block = reader.read();
    if (block.empty()) break;
    finder.push(block.first(std::min(block.size(), wanted - done)));
    done += block.size();
    on_progress(std::min(1.0, static_cast<double>(done) / wanted));
  }
  return finder.finish();
}

bool is_same_source(const Route& first, const Route& second) {
  return first.source == second.source &&
         (first.source == Source::kFile ? first.file == second.file
                                        : first.input_device == second.input_device);
}

}  // namespace

void Cleaning::learn_noise() {
  if (parts_.sound.route.source == Source::kFile) {
    if (!parts_.selection.selection())
      throw std::runtime_error("First select a pause, by dragging on the waveform.");
    learning_.emplace([path = parts_.sound.transport.file, span = parts_.selection.selection()->time](
                          const OnProgress& on_progress) { return noise_in_span(path, span, on_progress); },
                      on_news_);
    return;
  }
  learning_.emplace(
      [clip = parts_.engine.recent_sound()](const OnProgress&) {
        const auto samples_in = [&](double seconds) {
          return std::min(clip.format.frames_in(seconds) * clip.format.channels, clip.frames.size());
        };
        const std::span<const float> last =
            std::span(clip.frames).last(samples_in(kLiveSampleSeconds + kMouseClickSeconds));
        return noise_of_sample(clip.format, last.first(last.size() - samples_in(kMouseClickSeconds)));
      },
      on_news_);
}

void Cleaning::require_own_curve() const {
  if (parts_.sound.route.source == Source::kInput && parts_.system.edits_output()) {
    throw std::runtime_error(
        "The curve is now that of the computer's sound. To take this out of the input, first switch on "
        "\"Hear the input\".");
  }
}

void Cleaning::remove_hum() {
  require_own_curve();
  constexpr double kUnknownLengthSeconds = 600;
  const TransportState& transport = parts_.sound.transport;
  const std::optional<Selection>& selection = parts_.selection.selection();
  const bool is_file = parts_.sound.route.source == Source::kFile;
  RecentSound::Clip clip = is_file ? RecentSound::Clip{} : parts_.engine.recent_sound();
  const TimeSpan span = !is_file    ? TimeSpan{0, clip.seconds()}
                        : selection ? selection->time
                                    : TimeSpan{0, transport.duration_seconds > 0 ? transport.duration_seconds
                                                                                 : kUnknownLengthSeconds};
  if (span.seconds() < HumFinder::kLeastSeconds) {
    throw std::runtime_error(selection ? "Hum can be told only in a second of sound. Select more, or nothing."
                                       : "Hum can be told only in a second of sound.");
  }
  hum_search_.emplace(
      [is_file, path = transport.file, span, clip = std::move(clip)](const OnProgress& on_progress) {
        if (is_file) return hum_in_file(path, span, on_progress);
        HumFinder finder(clip.format, clip.seconds());
        finder.push(clip.frames);
        return finder.finish();
      },
      on_news_);
}

std::optional<double> Cleaning::hum_share_done() const {
  return hum_search_ && hum_search_->is_busy() ? std::optional(hum_search_->share_done()) : std::nullopt;
}

void Cleaning::remove_tone(double hz) {
  add_notches({notch_against(hz)}, fmt::format("A notch now takes out {}.", frequency_label(hz)));
}

void Cleaning::add_notches(const std::vector<Band>& notches, const std::string& news) {
  require_own_curve();
  Preset preset = parts_.editor.preset();
  for (const Band& notch : notches) {
    const std::vector<size_t> places = band_places(preset);
    const auto earlier = std::ranges::find_if(places, [&](size_t place) {
      const Band& band = std::get<Band>(preset.steps[place]);
      return band.type == FilterType::kNotch && band.channels.is_all() &&
             std::abs(band.frequency_hz - notch.frequency_hz) < notch.frequency_hz / notch.q / 2;
    });
    if (earlier == places.end()) {
      preset.add(notch);
    } else {
      replace_band(preset, *earlier, notch);
    }
  }
  parts_.editor.set_preset(preset);
  parts_.editor.end_gesture();
  parts_.editor.set_bypassed(false);
  const Route& route = parts_.sound.route;
  const bool is_heard = route.plays() || route.source == Source::kSystem;
  parts_.notices.post({.text = is_heard ? news : news + " To hear that, switch the source on under Clean up.",
                       .action_label = "Edit",
                       .action = [&settings = parts_.settings] {
                         settings.choose(
                             [](Preferences& preferences) { preferences.window.view = View::kEqualize; });
                       }});
}

bool Cleaning::update() {
  if (!is_same_source(source_, parts_.sound.route)) {
    source_ = parts_.sound.route;
    learning_.reset();
    hum_search_.reset();
    denoise_ = {.reduce_db = denoise_.reduce_db};
  }
  parts_.engine.set_denoiser(denoise_);
  if (std::optional<NoiseProfile> noise = learning_ ? learning_->take() : std::nullopt) {
    denoise_.noise = std::make_shared<const NoiseProfile>(std::move(*noise));
    denoise_.is_on = true;
    parts_.engine.set_denoiser(denoise_);
  }
  const std::optional<std::optional<Hum>> found = hum_search_ ? hum_search_->take() : std::nullopt;
  if (!found) return false;
  if (!*found) {
    parts_.notices.inform(
        "No mains hum was found. For another steady tone, click its label in the spectrum.");
    return false;
  }
  const Hum& hum = **found;
  add_notches(hum.bands,
              fmt::format("The mains hums at {:.2f} Hz. {} it out.", hum.mains_hz,
                          hum.bands.size() == 1 ? "One notch now takes"
                                                : fmt::format("{} notches now take", hum.bands.size())));
  return true;
}

}  // namespace twiddle
