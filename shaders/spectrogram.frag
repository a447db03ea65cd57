#version 330 core

in vec2 place;
out vec4 colour;

// A ring with one spectrogram column in each texture row, so that a new column is one short upload.
uniform sampler2D levels;
uniform sampler2D palette;

uniform vec2 column_range;     // At the left and right edge, counted from the ring's start.
uniform vec2 written_columns;  // Outside these there is no sound.
uniform vec2 frequency_range;  // At the bottom and top edge, in Hz.
uniform bool logarithmic;
uniform vec2 row_scale;        // The lowest row's Hz, and rows to the octave.
uniform vec2 level_range;      // The stored values at the two ends of the palette.
uniform vec2 size_pixels;

const int kMostSamples = 12;

float row_at(float height) {
  float hz = logarithmic ? frequency_range.x * pow(frequency_range.y / frequency_range.x, height)
                         : mix(frequency_range.x, frequency_range.y, height);
  return row_scale.y * log2(max(hz, 1.0) / row_scale.x);
}

// Where to sample a pixel's stretch of texels: the first place, the step and the count. A stretch of
// several texels visits the centre of each; a shorter one reads smoothly between two.
vec3 walk(float from, float to) {
  if (to - from <= 1.0) return vec3(0.5 * (from + to), 0.0, 1.0);
  float first = floor(from + 0.5);
  float texels = max(floor(to + 0.5) - first, 1.0);
  float count = min(texels, float(kMostSamples));
  return vec3(first + 0.5, texels / count, count);
}

void main() {
  vec2 half_pixel = 0.5 / size_pixels;
  vec3 columns = walk(mix(column_range.x, column_range.y, place.x - half_pixel.x),
                      mix(column_range.x, column_range.y, place.x + half_pixel.x));
  vec3 rows = walk(row_at(place.y - half_pixel.y), row_at(place.y + half_pixel.y));
  vec2 texels = vec2(textureSize(levels, 0));

  // The highest level under the pixel, so that neither a click nor a thin partial falls between pixels.
  float level = 0.0;
  for (float i = 0.0; i < columns.z; ++i) {
    float column = clamp(columns.x + i * columns.y, written_columns.x + 0.5, written_columns.y - 0.5);
    for (float j = 0.0; j < rows.z; ++j) {
      level = max(level, textureLod(levels, vec2(rows.x + j * rows.y, column) / texels, 0.0).r);
    }
  }
  if (columns.x < written_columns.x || columns.x > written_columns.y || rows.x < 0.0 || rows.x > texels.x) level = 0.0;

  float share = clamp((level - level_range.x) / (level_range.y - level_range.x), 0.0, 1.0);
  colour = vec4(textureLod(palette, vec2((0.5 + 255.0 * share) / 256.0, 0.5), 0.0).rgb, 1.0);
}
