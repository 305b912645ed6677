// The 6510's own port, at addresses 0 and 1, as it is wired in a C64.
#pragma once

#include <cstdint>

#include "harness/chips/cycle.hpp"

namespace kernalkit {

class ProcessorPort {
public:
    static constexpr std::uint16_t direction_address = 0;
    static constexpr std::uint16_t data_address = 1;

    static constexpr std::uint8_t loram = 0x01;
    static constexpr std::uint8_t hiram = 0x02;
    static constexpr std::uint8_t charen = 0x04;
    static constexpr std::uint8_t cassette_write = 0x08;
    static constexpr std::uint8_t cassette_sense = 0x10;
    static constexpr std::uint8_t cassette_motor_off = 0x20;

    void write(std::uint16_t address, std::uint8_t value, Cycle now) {
        const std::uint8_t before = pins(now);
        const std::uint8_t released = address == direction_address ? direction_ & ~value : 0;
        (address == direction_address ? direction_ : data_) = value;
        charge_ = before;
        if ((released & unconnected) != 0) discharged_at_ = now + charge_lasts;
    }

    std::uint8_t direction() const { return direction_; }
    std::uint8_t driven_low() const { return direction_ & ~data_; }

    // An input is pulled up, or pulled down, or keeps for a while the level that it last had as an output.
    std::uint8_t pins(Cycle now) const {
        const std::uint8_t floating = now < discharged_at_ ? cassette_write | unconnected : cassette_write;
        return (data_ & direction_) | ((pulled_up | (charge_ & floating)) & ~direction_);
    }

    // When pins() next changes by itself.
    Cycle next_event(Cycle now) const { return now < discharged_at_ ? discharged_at_ : never; }

private:
    static constexpr std::uint8_t pulled_up = loram | hiram | charen | cassette_sense;
    static constexpr std::uint8_t unconnected = 0xC0;
    static constexpr Cycle charge_lasts = 350'000;

    std::uint8_t direction_ = 0;
    std::uint8_t data_ = 0;
    std::uint8_t charge_ = 0;
    Cycle discharged_at_ = 0;
};

}  // namespace kernalkit
