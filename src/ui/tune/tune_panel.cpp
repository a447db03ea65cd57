#include "ui/tune/tune_panel.h"

#include <fmt/core.h>

#include "plot/axis.h"
#include "tuner/instruments.h"
#include "ui/panel.h"
#include "ui/tune/root_menu.h"

namespace twiddle::ui {

void TunePanel::draw() {
  if (preferences_.tunes_piano) {
    piano_.draw();
    panel::heading("Needle");
    draw_needle_choices();
    return draw_clock();
  }
  panel::heading("Tuner");
  if (instrument_of(preferences_.instrument) == nullptr) {
    if (!ImGui::IsAnyItemActive()) typed_strings_ = preferences_.own_strings;
    text_field(panel::next_row(), typed_strings_, "Your strings as they sound, each with its octave");
    if (const auto strings = strings_of(typed_strings_); strings && !strings->empty()) {
      preferences_.instrument = preferences_.own_strings = typed_strings_;
    } else {
      paragraph("Type notes from A0 to C8, such as D2 A2 D3 F#3.", {Type::kSmall, colour::kCaution});
    }
  }
  panel::number("A4", preferences_.a4_hz, {kLowestA4Hz, kHighestA4Hz, "%.1f Hz", 0.05},
                "The concert pitch: 440 Hz for most, 442 in many orchestras, 415 for baroque");
  draw_needle_choices();
  panel::whole_number(
      "Transpose", preferences_.transposition, {-24, 24, "%+.0f", 0.05},
      "Names notes this many semitones higher than they sound: +2 for B♭ instruments, +9 for E♭ ones");
  draw_temperament();
  if (panel::fold("Partials", "For piano tuners: how far each partial lies from its harmonic"))
    draw_partials();
  draw_clock();
}

void TunePanel::draw_needle_choices() {
  panel::choice("Damping", preferences_.damping, kDampings,
                "A slower needle is steadier, a faster one follows the peg sooner");
  panel::number("In tune at", preferences_.tolerance_cents, {0.1, 10, "±%.1f ¢", 0.02},
                "How close counts as in tune. A cent is a hundredth of a semitone.");
  panel::choice("Names", preferences_.spelling, kNoteSpellings, "Sharps or flats, letters or solfège");
}

void TunePanel::draw_clock() {
  if (panel::fold("Sound card clock", "A correction for a sound card that runs fast or slow")) {
    panel::number("Runs fast by", clock_ppm_, {-2000, 2000, "%+.1f ppm", 0.2},
                  "100 ppm is 0.17 cent. If an exact tone reads flat, raise this.");
  }
}

void TunePanel::draw_temperament() {
  panel::heading("Temperament");
  if (begin_menu(panel::next_row(), tuner_.tuning.scale.name, "How the notes of the octave are spaced")) {
    for (const Named<Temperament>& name : kTemperaments) {
      if (!menu_item(name.label,
                     preferences_.own_scale.cents.empty() && name.value == preferences_.temperament))
        continue;
      preferences_.temperament = name.value;
      preferences_.own_scale = {};
    }
    if (menu_item("Open a Scala file…", !preferences_.own_scale.cents.empty())) {
      opener_.send(&FileOpener::ask_to_open_scale);
    }
    end_menu();
  }
  if (preferences_.temperament != Temperament::kEqual || !preferences_.own_scale.cents.empty())
    draw_root_menu(preferences_.root, preferences_.spelling);
}

void TunePanel::draw_partials() const {
  const PitchMeasurement& measurement = tuner_.measurement;
  panel::readout("Inharmonicity B",
                 measurement.inharmonicity ? fmt::format("{:.6f}", *measurement.inharmonicity) : "—",
                 "The string's stiffness: partial n lies at n·f·√(1 + B·n²)");
  for (int number = 1; number <= 10; ++number) {
    const auto partial = std::ranges::find(measurement.partials, number, &Partial::number);
    const bool is_heard = partial != measurement.partials.end();
    panel::readout(
        is_heard ? fmt::format("{}   {}", number, frequency_label(partial->frequency_hz))
                 : std::to_string(number),
        is_heard
            ? number_label(cents_between(number * measurement.frequency_hz, partial->frequency_hz), 1, true) +
                  " ¢"
            : "—",
        "How far this partial lies from that multiple of the first");
  }
}

}  // namespace twiddle::ui
