// The 6522 Versatile Interface Adapter, as far as a disk drive uses it: two ports, two timers, CA1, and CA2 and CB2 as
// plain outputs. It omits the shift register, input latching, handshakes, CB1, pulse counting and the timer on PB7.
// The timers are worked out from the time of each access, so the chip needs no tick.
#pragma once

#include <cstdint>

#include "harness/chips/cycle.hpp"

namespace kernalkit {

class Via {
public:
    enum Register : std::uint8_t {
        orb,
        ora,
        ddrb,
        ddra,
        t1_low,
        t1_high,
        t1_latch_low,
        t1_latch_high,
        t2_low,
        t2_high,
        sr,
        acr,
        pcr,
        ifr,
        ier,
        ora_no_handshake,
    };

    // Bits of IFR and IER.
    static constexpr std::uint8_t ca1_flag = 0x02;
    static constexpr std::uint8_t t2_flag = 0x20;
    static constexpr std::uint8_t t1_flag = 0x40;
    static constexpr std::uint8_t any_flag = 0x80;
    static constexpr std::uint8_t t1_free_running = 0x40;  // in ACR

    // `now` must never decrease. `pins_a` and `pins_b` are the levels that the outside puts on the ports.
    std::uint8_t read(int index, Cycle now, std::uint8_t pins_a, std::uint8_t pins_b);
    void write(int index, std::uint8_t value, Cycle now);
    void set_ca1(bool high);
    bool irq(Cycle now) {
        if (now >= t1_underflow_ || now >= t2_underflow_) catch_up(now);
        return (flags_ & enabled_) != 0;
    }

    // Pins that are inputs float high.
    std::uint8_t port_a() const { return ora_ | ~ddra_; }
    std::uint8_t port_b() const { return orb_ | ~ddrb_; }
    bool ca2() const { return (pcr_ & ca2_control) != ca2_low; }
    bool cb2() const { return (pcr_ & cb2_control) != cb2_low; }

private:
    static constexpr std::uint8_t ca1_on_rise = 0x01;
    static constexpr std::uint8_t ca2_control = 0x0E;
    static constexpr std::uint8_t ca2_low = 0x0C;
    static constexpr std::uint8_t cb2_control = 0xE0;
    static constexpr std::uint8_t cb2_low = 0xC0;

    void catch_up(Cycle now);
    std::uint16_t t1_count(Cycle now) const;
    std::uint16_t t2_count(Cycle now) const { return t2_shows_ffff_ - now - 1; }

    std::uint8_t ora_ = 0, orb_ = 0, ddra_ = 0, ddrb_ = 0, sr_ = 0, acr_ = 0, pcr_ = 0;
    std::uint8_t flags_ = 0;
    std::uint8_t enabled_ = 0;
    bool ca1_ = false;

    std::uint16_t t1_latch_ = 0xFFFF;
    Cycle t1_underflow_ = 0x10000;  // the next cycle in which the counter shows $FFFF
    Cycle t1_last_underflow_ = never;
    bool t1_armed_ = false;
    std::uint8_t t2_latch_ = 0xFF;
    Cycle t2_shows_ffff_ = 0;
    Cycle t2_underflow_ = never;  // the same, until the flag has been set
};

}  // namespace kernalkit
