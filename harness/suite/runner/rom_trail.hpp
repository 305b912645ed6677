#pragma once

#include <array>
#include <cstdint>

#include "harness/support/rom_file.hpp"

namespace kernalkit {

// Which instructions of the KERNAL were executed, and where execution went from them.
class RomTrail {
public:
    static constexpr std::uint8_t executed = 1;
    static constexpr std::uint8_t went_on = 2;    // to the address two bytes later, as a branch that is not taken does
    static constexpr std::uint8_t went_away = 4;  // to any other

    std::uint8_t at(std::uint16_t address) const { return marks_[address - kernal_start]; }
    void mark(std::uint16_t address, std::uint8_t marks) { marks_[address - kernal_start] |= marks; }
    // Execution went from that instruction to one `distance` bytes later.
    void mark_way(std::uint16_t address, int distance) { mark(address, distance == 2 ? went_on : went_away); }

    void merge(const RomTrail& other) {
        for (std::size_t offset = 0; offset < rom_size; ++offset) marks_[offset] |= other.marks_[offset];
    }

private:
    std::array<std::uint8_t, rom_size> marks_{};
};

}  // namespace kernalkit
