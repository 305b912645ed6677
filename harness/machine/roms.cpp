#include "harness/machine/roms.hpp"

#include "harness/support/paths.hpp"
#include "harness/support/rom_file.hpp"

namespace kernalkit {
namespace {

Bytes find_characters() {
    if (const auto stock = find_stock_rom(StockRom::chargen)) return load_chargen(*stock);
    const std::filesystem::path open_roms = "/usr/share/open-roms/C64/chargen";
    std::error_code ignored;
    return std::filesystem::is_regular_file(open_roms, ignored) ? load_chargen(open_roms) : Bytes();
}

}  // namespace

std::vector<std::uint8_t> console_rom() {
    Bytes rom = {
#include "console_bytes.inc"
    };
    rom.resize(rom_size, 0xFF);
    return rom;
}

Roms roms_with(std::vector<std::uint8_t> kernal) {
    const auto basic = find_stock_rom(StockRom::basic);
    return {std::move(kernal), basic ? load_basic(*basic) : console_rom(), find_characters()};
}

}  // namespace kernalkit
