// Where our own data and Commodore's ROMs are found.
#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

namespace kernalkit {

// A file or folder that comes with the program, such as "kernal.rom" or "cases": beside it in the build tree, or in
// share/kernalkit once installed.
std::filesystem::path data_file(std::string_view name);

enum class StockRom { kernal, basic, chargen, dos1541 };

// Looks in $KERNALKIT_ROMS, then in VICE's folders. KERNALKIT_ROMS=none finds nothing.
std::optional<std::filesystem::path> find_stock_rom(StockRom rom);

}  // namespace kernalkit
