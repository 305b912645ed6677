// Makes CRT files for tests.
#pragma once

#include <string_view>

#include "harness/machine/cartridge.hpp"
#include "harness/support/files.hpp"

namespace kernalkit {

struct CrtChip {
    int address;
    Bytes rom;
    int bank = 0;
};

inline Bytes crt_file(Cartridge::Mode mode, const std::vector<CrtChip>& chips, int hardware = 0) {
    Bytes file;
    const auto text = [&](std::string_view letters) { file.insert(file.end(), letters.begin(), letters.end()); };
    const auto words = [&](std::initializer_list<int> values) {
        for (const int value : values) {
            file.push_back(value >> 8);
            file.push_back(value);
        }
    };
    const bool exrom = mode == Cartridge::Mode::ultimax;
    const bool game = mode == Cartridge::Mode::rom_8k;
    text("C64 CARTRIDGE   ");
    words({0, 0x40, 0x0100, hardware, exrom << 8 | game});
    file.resize(0x40);
    for (const CrtChip& chip : chips) {
        const int size = static_cast<int>(chip.rom.size());
        text("CHIP");
        words({0, size + 0x10, 0, chip.bank, chip.address, size});
        file.insert(file.end(), chip.rom.begin(), chip.rom.end());
    }
    return file;
}

}  // namespace kernalkit
