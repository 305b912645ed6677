#pragma once

#include <cstdint>

#include "harness/chips/cycle.hpp"

namespace kernalkit {

// One of a CIA's two interval timers, with its control register. Starting, stopping and loading each take a few cycles
// to reach the counter; the pipelines hold a bit for each cycle on the way.
class CiaTimer {
public:
    // Bits of the control register.
    static constexpr std::uint8_t start = 0x01;
    static constexpr std::uint8_t port_output = 0x02;
    static constexpr std::uint8_t toggle_output = 0x04;
    static constexpr std::uint8_t one_shot = 0x08;
    static constexpr std::uint8_t force_load = 0x10;

    // `source_bits`: the control bits that select something other than the clock to count.
    explicit CiaTimer(std::uint8_t source_bits) : source_bits_(source_bits) {}

    // One cycle. Returns whether the timer underflows in it.
    bool tick();
    // One pulse from the other timer, in the cycle that is about to be ticked.
    void count_pulse();
    // How many of the coming cycles change nothing but the counter, and may be skipped.
    Cycle quiet_cycles() const;
    void skip(Cycle cycles);

    std::uint16_t counter() const { return counter_; }
    std::uint8_t control() const { return control_; }
    bool drives_port() const { return (control_ & port_output) != 0; }
    bool output() const { return (control_ & toggle_output) != 0 ? toggle_ : underflowed_; }

    void write_low(std::uint8_t value);
    void write_high(std::uint8_t value);
    void write_control(std::uint8_t value);

private:
    bool counts_clock() const { return (control_ & (source_bits_ | start)) == start; }
    void set_latch(std::uint16_t value);

    std::uint8_t source_bits_;
    std::uint8_t control_ = 0;
    std::uint16_t counter_ = 0xFFFF;
    std::uint16_t latch_ = 0xFFFF;
    std::uint8_t counts_ = 0;
    std::uint8_t loads_ = 0;
    bool was_one_shot_ = false;
    bool underflowed_ = false;
    bool toggle_ = false;
};

}  // namespace kernalkit
