#include <gtest/gtest.h>

#include "fft/circular_convolution.h"
#include "fft/complex_fft.h"
#include "fft/padded_fft.h"
#include "fft/radix_choice.h"
#include "fft/real_fft.h"
#include "fft/vector_math.h"
#include "fft/vector_target.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

using Exact = std::complex<double>;

std::vector<Complex> complex_noise(size_t count, unsigned seed) {
  const std::vector<float> parts = white_noise(2 * count, seed);
  std::vector<Complex> numbers(count);
  for (size_t n = 0; n < count; ++n) numbers[n] = {parts[2 * n], parts[2 * n + 1]};
  return numbers;
}

/// The DFT in double precision, by its definition.
class DefinedDft {
public:
  explicit DefinedDft(size_t size) : roots_(size) {
    for (size_t n = 0; n < size; ++n) roots_[n] = std::polar(1.0, -kTurn * n / size);
  }

  /// The relative RMS error of the first `count` bins: all of them, or of a long transform a random sample.
  double error_of(std::span<const Complex> signal, std::span<const Complex> spectrum) const {
    const bool sampled = roots_.size() > 512;
    std::mt19937 random(roots_.size());
    std::vector<Exact> got;
    std::vector<Exact> wanted;
    for (size_t i = 0; i < (sampled ? 24 : spectrum.size()); ++i) {
      const size_t k = sampled ? random() % spectrum.size() : i;
      got.emplace_back(spectrum[k]);
      wanted.push_back(bin(signal, k));
    }
    return relative_error(got, wanted);
  }

  Exact bin(std::span<const Complex> signal, size_t k) const {
    double real = 0;
    double imaginary = 0;
    size_t turn = 0;
    for (const Complex& x : signal) {
      real += x.real() * roots_[turn].real() - x.imag() * roots_[turn].imag();
      imaginary += x.real() * roots_[turn].imag() + x.imag() * roots_[turn].real();
      turn += k;
      if (turn >= roots_.size()) turn -= roots_.size();
    }
    return {real, imaginary};
  }

private:
  std::vector<Exact> roots_;
};

void expect_transforms_match_definition(size_t size) {
  SCOPED_TRACE("length " + std::to_string(size));
  const double tolerance = is_smooth(size) ? 5e-7 : 1e-6;
  const DefinedDft definition(size);

  const std::vector<Complex> signal = complex_noise(size, size);
  std::vector<Complex> spectrum(size);
  std::vector<Complex> restored(size);
  ComplexFft complex_fft(size);
  complex_fft.forward(signal, spectrum);
  complex_fft.inverse(spectrum, restored);
  EXPECT_LT(definition.error_of(signal, spectrum), tolerance);
  EXPECT_LT(relative_error(restored, signal), tolerance);

  const std::vector<float> samples = white_noise(size, size);
  RealFft real_fft(size);
  std::vector<Complex> bins(real_fft.bin_count());
  std::vector<float> restored_samples(size);
  real_fft.forward(samples, bins);
  real_fft.inverse(bins, restored_samples);
  EXPECT_LT(definition.error_of(std::vector<Complex>(samples.begin(), samples.end()), bins), tolerance);
  EXPECT_LT(relative_error(restored_samples, samples), tolerance);
}

class OnEveryTarget : public testing::TestWithParam<std::string> {
  void SetUp() override { use_vector_target(GetParam()); }
  void TearDown() override { use_vector_target(runnable_vector_targets().front()); }
};

TEST_P(OnEveryTarget, EveryLengthTo512MatchesTheDefinition) {
  for (size_t size = 1; size <= 512; ++size) expect_transforms_match_definition(size);
}

TEST_P(OnEveryTarget, LongTransformsMatchTheDefinition) {
  for (const size_t size : {1000, 1024, 2048, 2401, 3125, 4096, 4099, 4800, 6561, 8192, 10006, 10007, 16384,
                            32768, 44100, 48000, 65521, 65536}) {
    expect_transforms_match_definition(size);
  }
}

TEST_P(OnEveryTarget, PowerAndDecibelsMatchTheStandardLibrary) {
  std::vector<Complex> spectrum = complex_noise(1003, 1);
  for (size_t k = 0; k < spectrum.size(); ++k) spectrum[k] *= std::pow(10.0F, 3 - 0.012F * k);
  std::vector<float> power(spectrum.size() + 1);
  std::vector<float> level_db(power.size());
  add_power(spectrum, 0.25F, power);
  power_to_decibels(power, level_db);
  for (size_t k = 0; k < spectrum.size(); ++k) {
    EXPECT_NEAR(level_db[k], decibels(std::abs(Exact(spectrum[k])) / 2), 1e-4);
  }
  EXPECT_NEAR(level_db.back(), -300, 1e-3);
}

TEST_P(OnEveryTarget, PaddedBlocksConvolveWithoutWrapping) {
  for (size_t frames = PaddedFft::kShortestBlockFrames; frames <= 16384; frames *= 2) {
    const PaddedFft fft(frames);
    const std::vector<float> a = white_noise(frames, 1);
    const std::vector<float> b = white_noise(frames, 2);
    const std::vector<float> overlap = white_noise(frames, 3);
    std::vector<float> a_spectrum(fft.spectrum_floats());
    std::vector<float> b_spectrum(a_spectrum.size());
    std::vector<float> sum(a_spectrum.size());
    std::vector<float> got(2 * frames);
    fft.forward(a, a_spectrum);
    fft.forward(b, b_spectrum);
    const std::array<SpectrumTerm, 2> terms{
        {{a_spectrum.data(), {b_spectrum.data()}}, {a_spectrum.data(), {a_spectrum.data()}}}};
    fft.sum_products(terms, {0, frames}, nullptr, sum.data());
    fft.sum_products(std::span(terms).first(1), {0, frames}, sum.data(), sum.data());
    fft.inverse(sum, overlap, got);

    const size_t step = 1 + frames / 64;
    std::vector<double> wanted;
    for (size_t n = 0; n < got.size(); n += step) {
      double value = n < frames ? overlap[n] : 0;
      for (size_t m = n < frames ? 0 : n - frames + 1; m < frames && m <= n; ++m)
        value += (2.0 * b[m] + a[m]) * a[n - m];
      wanted.push_back(value);
    }
    EXPECT_LT(relative_error(channel_of(got, 0, step), wanted), 5e-7) << frames;
  }
}

TEST_P(OnEveryTarget, SumsMadeAtOnceEqualThoseMadeOneByOne) {
  const PaddedFft fft(256);
  const size_t floats = fft.spectrum_floats();
  const std::vector<float> spectra = white_noise(7 * floats, 1);
  const auto spectrum = [&](size_t index) { return &spectra[index * floats]; };
  const std::array<SpectrumTerm, 2> terms{
      {{spectrum(0), {spectrum(1), spectrum(2), spectrum(3), spectrum(4)}},
       {spectrum(5), {spectrum(6), spectrum(1)}}}};
  const BinRange bins{64, 192};
  std::vector<float> got(kSumsAtOnce * floats);
  std::vector<float> wanted(got.size());
  fft.sum_products_at_once(terms, bins, got.data(), floats);
  for (size_t k = 0; k < kSumsAtOnce; ++k) {
    float* sum = &wanted[k * floats];
    for (const SpectrumTerm& term : terms) {
      const SpectrumTerm single{term.filter, {term.signals[k]}};
      if (term.signals[k] != nullptr) fft.sum_products({&single, 1}, bins, sum, sum);
    }
  }
  EXPECT_LT(decibels(relative_error(got, wanted)), -135);
}

INSTANTIATE_TEST_SUITE_P(Fft, OnEveryTarget, testing::ValuesIn(runnable_vector_targets()),
                         [](const auto& target) {
                           std::string name = target.param;
                           std::erase(name, '-');
                           return name;
                         });

TEST(Fft, TheLongestTransformsMatchTheDefinition) {
  expect_transforms_match_definition(1 << 20);
  expect_transforms_match_definition(1048573);  // The largest prime below it.
}

TEST(Fft, RefusesALengthOfZero) {
  EXPECT_THROW(RealFft(0), std::invalid_argument);
}

TEST(Fft, RefusesPaddedBlocksThatAreShortOrNoPowerOfTwo) {
  for (const size_t frames : {0, 32, 96}) EXPECT_THROW(PaddedFft{frames}, std::invalid_argument);
}

/// The matrix whose columns are `column` rotated down by 0, 1, 2… places, times `vector`.
template <class T>
std::vector<Exact> circulant_times(std::span<const float> column, const std::vector<T>& vector) {
  const size_t size = column.size();
  std::vector<Exact> product(size);
  for (size_t row = 0; row < size; ++row) {
    for (size_t i = 0; i < size; ++i)
      product[row] += Exact(vector[i]) * Exact(column[(row + size - i) % size]);
  }
  return product;
}

TEST(CircularConvolution, MatchesTheTextbookExample) {
  const std::vector<float> result =
      circular_convolution(std::vector<float>{2, 1, 2, 1}, std::vector<float>{1, 2, 3, 4});
  EXPECT_EQ(result, (std::vector<float>{14, 16, 14, 16}));
}

TEST(CircularConvolution, IsTheProductWithTheCirculantMatrix) {
  for (const size_t size : {1, 2, 3, 13, 64, 105, 211, 480}) {
    const std::vector<float> a = white_noise(size, 1);
    const std::vector<float> b = white_noise(size, 2);
    EXPECT_LT(decibels(relative_error(circular_convolution(a, b), circulant_times(a, b))), -120) << size;
  }
}

TEST(CircularConvolution, TheMatrixHasTheDftOfItsFirstColumnAsEigenvalues) {
  for (const size_t size : {4, 11, 30}) {
    const std::vector<float> column = white_noise(size, 3);
    std::vector<Complex> eigenvalues(size);
    ComplexFft(size).forward(std::vector<Complex>(column.begin(), column.end()), eigenvalues);
    for (size_t k = 0; k < size; ++k) {
      std::vector<Exact> eigenvector(size);
      for (size_t n = 0; n < size; ++n) eigenvector[n] = std::polar(1.0, kTurn * k * n / size);
      const std::vector<Exact> product = circulant_times(column, eigenvector);
      for (size_t n = 0; n < size; ++n) {
        EXPECT_LT(decibels(std::abs(product[n] - Exact(eigenvalues[k]) * eigenvector[n])), -120);
      }
    }
  }
}

TEST(CircularConvolution, RefusesUnequalLengths) {
  EXPECT_THROW(circular_convolution(std::vector<float>(3), std::vector<float>(4)), std::invalid_argument);
}

}  // namespace
}  // namespace twiddle::test
