// The picture that the machine shows, border included.
#pragma once

#include <cstdint>
#include <vector>

#include "harness/machine/machine.hpp"

namespace kernalkit {

struct Screenshot {
    static constexpr int width = 384;
    static constexpr int height = 272;
    static constexpr int first_line = 16;  // of the raster

    std::vector<std::uint8_t> colours;  // 0 to 15, row by row

    std::uint8_t at(int x, int y) const { return colours.at(y * width + x); }
};

// The next whole frame, for which a copy of the machine runs on.
Screenshot take_screenshot(Machine machine);
std::vector<std::uint8_t> format_png(const Screenshot& screenshot);

}  // namespace kernalkit
