// The variants of the chips.
#pragma once

#include <cstdint>

namespace kernalkit {

enum class VideoStandard : std::uint8_t { pal, ntsc, ntsc_old, pal_n };

// The later CIA raises its interrupts a cycle sooner.
enum class CiaModel : std::uint8_t { mos6526, mos8521 };

struct VideoTiming {
    int cycles_per_line;
    int lines;
    int clock_hz;
    int mains_hz;

    constexpr int cycles_per_frame() const { return cycles_per_line * lines; }
};

constexpr VideoTiming video_timing(VideoStandard standard) {
    switch (standard) {
        case VideoStandard::ntsc: return {65, 263, 1'022'727, 60};      // 6567R8
        case VideoStandard::ntsc_old: return {64, 262, 1'022'727, 60};  // 6567R56A
        case VideoStandard::pal_n: return {65, 312, 1'023'440, 50};     // 6572
        case VideoStandard::pal: break;
    }
    return {63, 312, 985'248, 50};  // 6569
}

}  // namespace kernalkit
