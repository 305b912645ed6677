#pragma once

#include <array>
#include <cstdint>
#include <optional>

namespace kernalkit {

// A CIA's time-of-day clock: BCD digits that count the cycles of the mains, and an alarm.
class CiaClock {
public:
    enum Part { tenths, seconds, minutes, hours };

    // Each of these two returns whether it sets the alarm off.
    bool mains_pulse(bool expects_50_hz);
    bool write(Part part, std::uint8_t value, bool to_alarm);
    // Reading the hours freezes what is read, until the tenths have been read too.
    std::uint8_t read(Part part);

private:
    using Time = std::array<std::uint8_t, 4>;

    void add_tenth();
    bool carry_from_sixty(Part part);
    void add_hour();

    Time time_{0, 0, 0, 1};
    Time alarm_{};
    std::optional<Time> frozen_;
    int pulses_ = 0;
    bool running_ = false;
};

}  // namespace kernalkit
