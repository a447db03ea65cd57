#pragma once

#include "tuner/harmonic_series.h"
#include "tuner/look.h"

// What a look can tell of how one note has risen or fallen beside another.
namespace twiddle {

/// A quick first sign of has_given_way().
bool has_lost_a_partial(const Look& look, double frequency_hz);

/// The partials that are the note's alone have just fallen away, and the other's have not: a slur.
bool has_given_way(const Look& look, double frequency_hz, double other_hz);

/// The note has next to nothing but the partials of its overtone, so it was an error.
bool is_hollow(const Look& look, double frequency_hz, const Series& overtone);

/// The partials that the note does not share with its overtone have just leapt up.
bool is_plucked_again(const Look& look, double frequency_hz, double overtone_hz);

/// `fresh` is a series among the look's fresh peaks. Whether it is a new note, and no swell of the other.
bool has_risen_beside(const Look& look, const Series& fresh, double other_hz);

}  // namespace twiddle
