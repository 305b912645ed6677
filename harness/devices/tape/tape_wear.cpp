#include "harness/devices/tape/tape_wear.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <random>

namespace kernalkit {

Pulses worn(const Pulses& pulses, const TapeWear& wear) {
    std::mt19937 random(wear.seed);
    const auto jitter = [&] { return wear.jitter * (2 * static_cast<double>(random()) / std::mt19937::max() - 1); };
    const auto speed_at = [&](double moment) {
        const double turns = moment / static_cast<double>(wear.wobble_period);
        return wear.speed * (1 + wear.wobble * std::sin(2 * std::numbers::pi * turns));
    };

    Pulses result;
    result.reserve(pulses.size());
    Cycle recorded_at = 0;
    double played_at = 0;
    double last_edge = 0;
    for (const std::uint32_t cycles : pulses) {
        recorded_at += cycles;
        played_at += cycles / speed_at(played_at);
        const auto hides_edge = [&](const Dropout& dropout) {
            return recorded_at > dropout.at && recorded_at < dropout.at + dropout.length;
        };
        if (std::ranges::any_of(wear.dropouts, hides_edge)) continue;

        constexpr double longest = std::numeric_limits<std::uint32_t>::max();
        const double length = std::clamp(std::round(played_at + jitter() - last_edge), 1.0, longest);
        result.push_back(static_cast<std::uint32_t>(length));
        last_edge += length;
    }
    return result;
}

}  // namespace kernalkit
