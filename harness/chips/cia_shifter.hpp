#pragma once

#include <cstdint>

namespace kernalkit {

// A CIA's serial data register. Nothing is wired to SP or CNT, so what matters is when it reports a byte as sent.
class CiaShifter {
public:
    // One cycle, in which timer A may underflow. Returns whether the SP flag is to be set.
    bool tick(bool underflow);
    // Whether ticks without an underflow would change nothing.
    bool quiet() const;

    std::uint8_t data() const { return data_; }
    void write(std::uint8_t value);
    void set_sending(bool sending);

private:
    void step();

    std::uint8_t data_ = 0;
    bool sending_ = false;
    bool byte_waiting_ = false;
    int half_bits_left_ = 0;
    // Histories, with the latest cycle in bit 0.
    std::uint16_t writes_ = 0;
    std::uint16_t clock_low_ = 0;
    std::uint16_t finishes_ = 0;
    bool underflowed_ = false;
    bool cut_short_ = false;
};

}  // namespace kernalkit
