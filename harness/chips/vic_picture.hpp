// The pixels of the line that the VIC is on: its five graphics modes, the sprites and the border.
#pragma once

#include <array>
#include <cstdint>

#include "harness/chips/vic.hpp"

namespace kernalkit::picture {

// The 40 x 25 window, in the coordinates of sprites and of the raster.
inline constexpr int window_left = 24;
inline constexpr int window_width = 320;
inline constexpr int window_top = 51;
inline constexpr int window_height = 200;

inline constexpr int x_positions = 512;

inline constexpr int side_border = 32;
inline constexpr int width = window_width + 2 * side_border;

// Colour numbers, from the left of the border.
std::array<std::uint8_t, width> draw_line(const Vic& vic, const VideoMemory& memory);

struct Collisions {
    std::uint8_t with_sprites = 0;
    std::uint8_t with_data = 0;
};
// Among the pixels from `left` up to `right`.
Collisions find_collisions(const Vic& vic, const VideoMemory& memory, int left = 0, int right = x_positions);

}  // namespace kernalkit::picture
