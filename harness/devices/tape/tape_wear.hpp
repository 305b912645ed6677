// What a poor deck or an old tape does to any recording.
#pragma once

#include <vector>

#include "harness/chips/cycle.hpp"
#include "harness/devices/tape/tap_file.hpp"

namespace kernalkit {

// A stretch without edges. Both figures are cycles of the tape as recorded, counted from its start.
struct Dropout {
    Cycle at = 0;
    Cycle length = 0;
};

struct TapeWear {
    double speed = 1;               // 1.1 plays a tenth too fast
    double wobble = 0;              // 0.02 swings the speed by 2% either way
    Cycle wobble_period = 250'000;  // about 4 Hz
    double jitter = 0;              // each edge comes up to this many cycles early or late
    std::uint32_t seed = 1;         // of the jitter
    std::vector<Dropout> dropouts = {};
};

Pulses worn(const Pulses& pulses, const TapeWear& wear);

}  // namespace kernalkit
