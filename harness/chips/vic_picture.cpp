#include "harness/chips/vic_picture.hpp"

#include <algorithm>
#include <bit>

namespace kernalkit::picture {
namespace {

constexpr int cell_width = 8;
constexpr int sprite_width = 24;
constexpr std::uint8_t black = 0;
constexpr std::uint8_t colour_bits = 0x0F;
constexpr std::uint8_t multicolour_cell = 0x08;

struct Pixel {
    std::uint8_t colour = black;
    bool foreground = false;
};
using Graphics = std::array<Pixel, x_positions>;

struct CellColours {
    std::array<int, 4> of_pair;  // one bit a pixel uses the first and the last
    bool in_pairs;
};

CellColours cell_colours(const Vic& vic, std::uint8_t code, std::uint8_t colour) {
    const bool bitmap = (vic.setting(Vic::control_1) & Vic::bitmap_mode) != 0;
    const bool extended = (vic.setting(Vic::control_1) & Vic::extended_colour_mode) != 0;
    const bool multicolour = (vic.setting(Vic::control_2) & Vic::multicolour_mode) != 0;
    const bool in_pairs = multicolour && (bitmap || (colour & multicolour_cell) != 0);
    const auto background = [&](int number) { return vic.setting(Vic::background_colour_0 + number); };

    if (extended && (bitmap || multicolour)) return {{black, black, black, black}, in_pairs};
    if (extended) return {{background(code >> 6), 0, 0, colour}, false};
    if (bitmap && multicolour) return {{background(0), code >> 4, code, colour}, true};
    if (bitmap) return {{code, 0, 0, code >> 4}, false};
    return {{background(0), background(1), background(2), multicolour ? colour & ~multicolour_cell : colour}, in_pairs};
}

int graphics_left(const Vic& vic) { return window_left + (vic.setting(Vic::control_2) & Vic::scroll_bits); }

Graphics draw_graphics(const Vic& vic, const VideoMemory& memory) {
    Graphics graphics;
    graphics.fill({vic.setting(Vic::background_colour_0), false});
    if (vic.in_vertical_border()) return graphics;
    int x = graphics_left(vic);
    for (int column = 0; column < Vic::columns; ++column) {
        const CellColours colours = cell_colours(vic, vic.cell_code(column, memory), vic.cell_colour(column, memory));
        const std::uint8_t pattern = vic.cell_pattern(column, memory);
        for (int bit = cell_width - 1; bit >= 0; --bit) {
            const int pair = colours.in_pairs ? pattern >> (bit & ~1) & 3 : (pattern >> bit & 1) * 3;
            graphics[x++] = {static_cast<std::uint8_t>(colours.of_pair[pair]), pair >= 2};
        }
    }
    return graphics;
}

// Calls paint(x, colour) for each pixel of the sprite that is not transparent.
template <class Paint>
void for_sprite_pixels(const Vic& vic, int sprite, Paint paint) {
    const std::uint32_t pattern = vic.sprite_pattern(sprite);
    if (pattern == 0) return;
    const bool in_pairs = (vic.setting(Vic::sprite_multicolour) >> sprite & 1) != 0;
    const int stretch = 1 + (vic.setting(Vic::sprite_expand_x) >> sprite & 1);
    const std::array<std::uint8_t, 4> colours{black, vic.setting(Vic::sprite_multicolour_0),
                                              vic.setting(Vic::sprite_0_colour + sprite),
                                              vic.setting(Vic::sprite_multicolour_0 + 1)};
    for (int offset = 0; offset < sprite_width * stretch; ++offset) {
        const int bit = sprite_width - 1 - offset / stretch;
        const unsigned pair = in_pairs ? pattern >> (bit & ~1) & 3 : (pattern >> bit & 1) * 2;
        if (pair != 0) paint((vic.sprite_x(sprite) + offset) % x_positions, colours[pair]);
    }
}

// Pixels that can collide, with the leftmost in the highest bit.
using Mask = std::uint64_t;
constexpr int mask_width = 64;
constexpr Mask left_of_pairs = 0xAAAA'AAAA'AAAA'AAAA;

Mask sprite_mask(const Vic& vic, int sprite) {
    Mask pattern = Mask{vic.sprite_pattern(sprite)} << (mask_width - sprite_width);
    if ((vic.setting(Vic::sprite_multicolour) >> sprite & 1) != 0) {
        pattern |= (pattern & left_of_pairs) >> 1 | (pattern & ~left_of_pairs) << 1;
    }
    if ((vic.setting(Vic::sprite_expand_x) >> sprite & 1) == 0) return pattern;
    Mask stretched = 0;
    for (int shift = mask_width - 2; pattern != 0; shift -= 2, pattern <<= 1) {
        stretched |= (pattern >> (mask_width - 1)) * 3 << shift;
    }
    return stretched;
}

// A mask that begins at `x`, moved to begin at `origin`.
Mask seen_from(int origin, Mask mask, int x) {
    const int right = (x - origin + x_positions) % x_positions;
    const int left = x_positions - right;
    if (right < mask_width) return mask >> right;
    return left < mask_width ? mask << left : 0;
}

// The pixels from `left` up to `right`, in a mask that begins at `origin`. Those that wrap round count as the last.
Mask between(int origin, int left, int right) {
    const auto from = [&](int x) { return x - origin >= mask_width ? 0 : ~Mask{0} >> std::max(x - origin, 0); };
    return right == x_positions ? from(left) : from(left) & ~from(right);
}

bool touches_foreground(const Vic& vic, const VideoMemory& memory, Mask sprite, int x) {
    if (vic.in_vertical_border()) return false;
    const bool multicolour = (vic.setting(Vic::control_2) & Vic::multicolour_mode) != 0;
    const int past_window = x + mask_width > x_positions ? x_positions : 0;  // such a sprite comes in from the left
    const int first_pixel = x - past_window - graphics_left(vic);
    const int last_pixel = first_pixel + mask_width - 1 - std::countr_zero(sprite);
    for (int column = std::max(first_pixel / cell_width, 0); column < Vic::columns && column * cell_width <= last_pixel;
         ++column) {
        Mask cell = Mask{vic.cell_pattern(column, memory)} << (mask_width - cell_width);
        if (multicolour && cell_colours(vic, 0, vic.cell_colour(column, memory)).in_pairs) {
            cell = (cell & left_of_pairs) | (cell & left_of_pairs) >> 1;
        }
        if ((sprite & seen_from(x, cell, graphics_left(vic) + column * cell_width)) != 0) return true;
    }
    return false;
}

bool in_border(const Vic& vic, int x) {
    const bool narrow = (vic.setting(Vic::control_2) & Vic::full_size) == 0;
    return vic.in_vertical_border() || x < window_left + (narrow ? 7 : 0) ||
           x >= window_left + window_width - (narrow ? 9 : 0);
}

}  // namespace

std::array<std::uint8_t, width> draw_line(const Vic& vic, const VideoMemory& memory) {
    const Graphics graphics = draw_graphics(vic, memory);
    Graphics shown = graphics;
    for (int sprite = Vic::sprite_count - 1; sprite >= 0; --sprite) {
        const bool behind = (vic.setting(Vic::sprite_priority) >> sprite & 1) != 0;
        for_sprite_pixels(vic, sprite, [&](int x, std::uint8_t colour) {
            shown[x].colour = behind && graphics[x].foreground ? graphics[x].colour : colour;
        });
    }
    std::array<std::uint8_t, width> line{};
    for (int index = 0; index < width; ++index) {
        const int x = index - side_border + window_left;
        line[index] = (in_border(vic, x) ? vic.setting(Vic::border_colour) : shown[x].colour) & colour_bits;
    }
    return line;
}

// This runs on every line that has a sprite, so it works on masks, and looks only at the cells under each sprite.
Collisions find_collisions(const Vic& vic, const VideoMemory& memory, int left, int right) {
    std::array<Mask, Vic::sprite_count> masks{};
    Collisions collisions;
    for (int sprite = 0; sprite < Vic::sprite_count; ++sprite) {
        if (vic.sprite_pattern(sprite) == 0) continue;
        const Mask mask = masks[sprite] = sprite_mask(vic, sprite) & between(vic.sprite_x(sprite), left, right);
        for (int other = 0; other < sprite; ++other) {
            if ((mask & seen_from(vic.sprite_x(sprite), masks[other], vic.sprite_x(other))) != 0) {
                collisions.with_sprites |= 1 << sprite | 1 << other;
            }
        }
        const bool is_known = (vic.setting(Vic::sprite_data_collisions) >> sprite & 1) != 0;
        if (is_known || touches_foreground(vic, memory, mask, vic.sprite_x(sprite))) {
            collisions.with_data |= 1 << sprite;
        }
    }
    return collisions;
}

}  // namespace kernalkit::picture
