// Finding the ROMs that go beside a KERNAL.
#pragma once

#include <cstdint>
#include <vector>

#include "harness/machine/machine.hpp"

namespace kernalkit {

// Our stand-in for BASIC: it prints READY. and reads lines through the KERNAL.
std::vector<std::uint8_t> console_rom();

// `kernal` with Commodore's BASIC, or else the console; and with Commodore's characters, or else those of Open ROMs,
// or else none.
Roms roms_with(std::vector<std::uint8_t> kernal);

}  // namespace kernalkit
