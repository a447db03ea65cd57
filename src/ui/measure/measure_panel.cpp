#include "ui/measure/measure_panel.h"

#include <fmt/core.h>

#include "ui/device_panel.h"
#include "ui/panel.h"

namespace twiddle::ui {
namespace {

constexpr std::array<Named<FitKind>, 2> kMeasuredThings{{
    {FitKind::kRoom, "room", "Speakers"},
    {FitKind::kHeadphones, "headphones", "Headphones"},
}};

/// The highest frequency stays this many times over the lowest.
constexpr double kLeastRangeRatio = 2;

void draw_microphone_picker(Link<SoundControl> sound) {
  const Route& route = sound->route();
  const std::vector<Device> devices = sound->devices(Direction::kInput);
  const auto chosen = std::ranges::find_if(devices, [&](const Device& device) {
    return route.input_device.empty() ? device.is_default : device.id == route.input_device;
  });
  const std::string shown = route.source == Source::kInput ? sound->source_name()
                            : chosen != devices.end()      ? chosen->name
                                                           : "Default";
  if (!begin_menu(panel::labelled_row("Microphone"), shown, "The input that hears the speakers")) return;
  for (const Device& device : devices) {
    if (menu_item(device.name, device.name == shown)) sound.send(&SoundControl::choose_input, device.id);
  }
  end_menu();
}

void draw_set_up(const MeasureLinks& links, Preferences& draft) {
  const bool is_first_seat = links.measurements->seats().empty();
  ImGui::PushID(static_cast<int>(is_first_seat));  // A fold of its own, so that it makes way afterwards.
  const bool is_open =
      panel::fold("Set up", "The microphone, the speakers, and how loud the sweep plays", is_first_seat);
  ImGui::PopID();
  if (!is_open) return;
  draw_microphone_picker(links.sound);
  if (const Calibration* calibration = links.analyzer->calibration();
      calibration != nullptr &&
      begin_menu(
          panel::labelled_row("Calibration"),
          calibration->microphone.empty() ? "None" : calibration->microphone_name,
          "The file that came with a measuring microphone. It counts for the takes made from now on.")) {
    if (menu_item("None", calibration->microphone.empty()))
      links.analyzer.send(&AnalyzerState::forget_microphone_file);
    if (menu_item("From a file…", !calibration->microphone.empty()))
      links.analyzer.send(&AnalyzerState::ask_for_microphone_file);
    end_menu();
  }
  draw_output_picker(links.sound, "Speakers", "The output that is measured and corrected");
  panel::number("Sweep level", draft.measure.sweep_level_db,
                {kSoftestSweepDb, kLoudestWindowSweepDb, "%.0f dB", 0.1},
                "Its peak, under full scale. A long, loud tone can harm ears and tweeters.");
}

void draw_seat(const MeasureLinks& links, size_t seat, std::optional<size_t>& picked) {
  std::string label = fmt::format("Seat {}", seat);
  std::string doubts;
  std::vector<std::optional<size_t>> speakers;
  for (const PlacedTake& placed : links.measurements->current().takes) {
    if (placed.is_check || placed.seat != seat) continue;
    if (!placed.name.empty()) label = fmt::format("{}  {}", seat, placed.name);
    for (const std::string& doubt : placed.take->doubts) doubts += capitalised(doubt) + ' ';
    speakers.push_back(placed.speaker);
  }
  const bool is_half = speakers.size() == 1 && speakers[0];
  ImGui::PushID(static_cast<int>(seat));
  Rect row = panel::next_row();
  if (icon_button(row.cut_right(px(kControlHeight)), Icon::kClose, "Drop this seat"))
    links.measurements.send(&Measurements::ask_to_drop_seat, seat);
  if (button(row, "", doubts.empty() ? "Pick out its curve, for the other plots and for export" : doubts,
             picked == seat ? Look::kOn : Look::kQuiet))
    picked = picked == seat ? std::nullopt : std::optional(seat);
  ImGui::PopID();
  row = row.inset(px(8), 0);
  const char* remark = !doubts.empty()     ? "doubtful"
                       : !is_half          ? ""
                       : speakers[0] == 0U ? "left only"
                                           : "right only";
  row.right = draw_text_in(row, remark, {Type::kSmall, colour::kCaution, Align::kRight}).left - px(4);
  draw_text_in(row, label);
}

void draw_seats(const MeasureLinks& links, std::optional<size_t>& picked) {
  panel::heading(links.measurements->current().choices.kind == FitKind::kRoom ? "Seats" : "Curves");
  for (const size_t seat : links.measurements->seats()) draw_seat(links, seat, picked);
  const DisabledIf disabled(links.measurements->is_reading());
  if (button(panel::next_row(), links.measurements->is_reading() ? "Reading…" : "Add from a file…",
             "A curve as text, an impulse response, or a recording of \"twiddle sweep\""))
    links.measurements.send(&Measurements::ask_to_add_file);
}

void draw_correction_choices(Link<Measurements> measurements) {
  CorrectionChoices choices = measurements->current().choices;
  panel::heading("Correction");
  if (measurements->current().output.id.empty() &&
      panel::choice("This is of", choices.kind, kMeasuredThings,
                    "Headphones are followed closely. In a room, only the bass is, and no null is filled.")) {
    const bool was_left_alone = choices.house == HouseCurve{} || choices.house == HouseCurve{0, 0};
    if (was_left_alone && choices.target.empty())
      choices.house = choices.kind == FitKind::kRoom ? HouseCurve{} : HouseCurve{0, 0};
  }
  const bool is_flat = choices.target.empty() && choices.house == HouseCurve{0, 0};
  if (begin_menu(panel::labelled_row("Target"),
                 !choices.target.empty() ? choices.target_name
                 : is_flat               ? "Flat"
                                         : "House curve",
                 "What it should measure like. Most people like more bass and less treble than flat.")) {
    for (const auto& [name, house] : {std::pair{"House curve", HouseCurve{}}, {"Flat", {0, 0}}}) {
      if (!menu_item(name, choices.target.empty() && is_flat == (house == HouseCurve{0, 0}))) continue;
      choices.house = house;
      choices.target.clear();
      choices.target_name.clear();
    }
    if (menu_item("From a file…", !choices.target.empty())) measurements.send(&Measurements::ask_for_target);
    end_menu();
  }
  panel::slid_number("Bass", choices.house.bass_db, {-kMostHouseBassDb, kMostHouseBassDb, "%+.1f dB", 0.05},
                     0.1, "Lifts the target's bass");
  panel::slid_number("Tilt, per octave", choices.house.tilt_db_per_octave,
                     {-kMostHouseTiltDb, kMostHouseTiltDb, "%+.2f dB", 0.01}, 0.05,
                     "Tilts the target: down is warmer");
  panel::slid_number("Most boost", choices.max_boost_db, {0, kMostCorrectionBoostDb, "%.1f dB", 0.05}, 0.5,
                     "How far a dip may be lifted. The whole sound gets softer by as much.");
  panel::slid_number("Lowest", choices.low_hz, {kLowestAudibleHz, 1000, "%.0f Hz", 0.005, true}, 1,
                     "Nothing below this is corrected");
  if (choices.low_hz != measurements->current().choices.low_hz)
    choices.high_hz = std::max(choices.high_hz, kLeastRangeRatio * choices.low_hz);
  panel::slid_number("Highest", choices.high_hz, {100, kHighestAudibleHz, "%.0f Hz", 0.005, true}, 10,
                     "Nothing above this is corrected. With a built-in microphone, stay under 300 Hz.");
  choices.low_hz = std::min(choices.low_hz, choices.high_hz / kLeastRangeRatio);
  panel::whole_number("Bands", choices.bands, {1, kMostFitBands, "%.0f", 0.05},
                      "The most filters for each side");
  if (choices != measurements->current().choices) measurements.send(&Measurements::choose, choices);
}

void draw_shelf(Link<Measurements> measurements, const PlacedTake* shown) {
  const std::string& name = measurements->current().name;
  if (measurements->listed().empty() && name.empty()) return;
  panel::heading("Measurements");
  if (begin_menu(panel::next_row(), name.empty() ? "New measurement" : name,
                 "All that you have measured is kept")) {
    if (menu_item("New measurement", name.empty())) measurements.send(&Measurements::start_new);
    for (const ListedMeasurement& listed : measurements->listed()) {
      if (menu_item(listed.name, listed.folder == measurements->folder()))
        measurements.send(&Measurements::open, listed.folder);
    }
    end_menu();
  }
  if (name.empty()) return;
  const std::vector<Rect> cells = panel::columns(2);
  if (shown != nullptr && begin_menu(cells[0], "Export", "The picked seat's take, on the side that shows")) {
    if (!shown->take->impulse_response.empty() && menu_item("The impulse response, as WAV…"))
      measurements.send(&Measurements::ask_to_export_response, *shown);
    if (menu_item("The curve, as text for REW…"))
      measurements.send(&Measurements::ask_to_export_text, *shown);
    end_menu();
  }
  if (button(cells[1], "Delete…", "Delete this measurement, with all its takes"))
    measurements.send(&Measurements::ask_to_delete);
}

}  // namespace

void draw_measure_panel(const MeasureLinks& links, Preferences& draft, std::optional<size_t>& seat,
                        const PlacedTake* shown) {
  const DisabledIf disabled(links.run->is_running());
  draw_set_up(links, draft);
  draw_seats(links, seat);
  if (!links.measurements->seats().empty()) draw_correction_choices(links.measurements);
  draw_shelf(links.measurements, shown);
}

}  // namespace twiddle::ui
