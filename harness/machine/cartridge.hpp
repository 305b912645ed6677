#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace kernalkit {

// A ROM cartridge in the expansion port.
struct Cartridge {
    // What the GAME and EXROM lines say: ROML is at $8000; ROMH is at $A000 for 16K, and at $E000 for Ultimax.
    enum class Mode : std::uint8_t { off, rom_8k, rom_16k, ultimax };
    // How a write to $DE00 picks a bank. The values are the hardware types of the CRT format.
    enum class Banking : std::uint8_t { none = 0, ocean = 5, magic_desk = 19 };

    static constexpr std::size_t chip_size = 0x2000;
    struct Bank {
        std::vector<std::uint8_t> roml;  // each is empty, or repeated to fill chip_size
        std::vector<std::uint8_t> romh;
    };

    Mode mode = Mode::off;
    Banking banking = Banking::none;
    std::vector<Bank> banks;
};

bool is_crt(std::span<const std::uint8_t> file);
// Reads the contents of a CRT file. Throws InputError, naming `file_name`.
Cartridge parse_crt(std::span<const std::uint8_t> file, const std::string& file_name);

}  // namespace kernalkit
