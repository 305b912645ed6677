#include "harness/machine/cartridge.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string_view>

#include "harness/support/files.hpp"

namespace kernalkit {
namespace {

using Span = std::span<const std::uint8_t>;

// The file's header. Numbers are big-endian.
constexpr std::string_view file_signature = "C64 CARTRIDGE   ";
constexpr std::size_t header_length_at = 0x10;
constexpr std::size_t hardware_type_at = 0x16;
constexpr std::size_t exrom_at = 0x18;
constexpr std::size_t game_at = 0x19;
constexpr std::size_t header_size = 0x40;

// The header of each chip's packet.
constexpr std::string_view chip_signature = "CHIP";
constexpr std::size_t packet_length_at = 0x04;
constexpr std::size_t bank_at = 0x0A;
constexpr std::size_t load_address_at = 0x0C;
constexpr std::size_t rom_length_at = 0x0E;
constexpr std::size_t chip_header_size = 0x10;

constexpr std::size_t most_banks = 128;

std::size_t word_at(Span bytes, std::size_t at) { return bytes[at] << 8 | bytes[at + 1]; }
std::size_t long_at(Span bytes, std::size_t at) { return word_at(bytes, at) << 16 | word_at(bytes, at + 2); }

bool starts_with(Span bytes, std::string_view signature) {
    return bytes.size() >= signature.size() && std::ranges::equal(bytes.first(signature.size()), signature);
}

Cartridge::Mode mode_of(Span header) {
    const bool exrom_low = header[exrom_at] == 0;
    const bool game_low = header[game_at] == 0;
    if (exrom_low) return game_low ? Cartridge::Mode::rom_16k : Cartridge::Mode::rom_8k;
    return game_low ? Cartridge::Mode::ultimax : Cartridge::Mode::off;
}

Cartridge::Banking banking_of(Span header, const std::string& file_name) {
    using enum Cartridge::Banking;
    const std::size_t type = word_at(header, hardware_type_at);
    for (const auto known : {none, ocean, magic_desk}) {
        if (type == static_cast<std::size_t>(known)) return known;
    }
    throw InputError(file_name, fmt::format("cartridge hardware type {} is not emulated, only 0 (plain), 5 (Ocean) "
                                            "and 19 (Magic Desk)",
                                            type));
}

// A chip that is smaller than its socket's 8 KB shows again in the rest.
void fit(std::vector<std::uint8_t>& socket, Span rom) {
    socket.resize(Cartridge::chip_size);
    for (std::size_t at = 0; at < socket.size(); ++at) socket[at] = rom[at % rom.size()];
}

// Returns the packet's length.
std::size_t add_chip(Cartridge& cartridge, Span packet, const std::string& place) {
    const auto refuse = [&](std::string_view cause) { return InputError(place, cause); };
    if (packet.size() < chip_header_size || !starts_with(packet, chip_signature)) throw refuse("no CHIP packet");
    const std::size_t bank = word_at(packet, bank_at);
    const std::size_t address = word_at(packet, load_address_at);
    const std::size_t length = word_at(packet, rom_length_at);
    if (length > packet.size() - chip_header_size) throw refuse("the file ends inside the chip");
    if (bank >= most_banks) throw refuse(fmt::format("bank {} is past the limit of {}", bank, most_banks - 1));
    const bool is_low = address == 0x8000;
    const bool is_high = address == 0xA000 || address == 0xE000 || address == 0xF000;
    if (length == 0 || !(is_low || is_high) || length > (is_low ? 2 : 1) * Cartridge::chip_size) {
        throw refuse(fmt::format("no cartridge has a chip of {} bytes at ${:04X}", length, address));
    }

    if (cartridge.banks.size() <= bank) cartridge.banks.resize(bank + 1);
    Cartridge::Bank& sockets = cartridge.banks[bank];
    const Span rom = packet.subspan(chip_header_size, length);
    fit(is_low ? sockets.roml : sockets.romh, rom);
    if (length > Cartridge::chip_size) fit(sockets.romh, rom.subspan(Cartridge::chip_size));
    return std::max(long_at(packet, packet_length_at), chip_header_size + length);
}

}  // namespace

bool is_crt(std::span<const std::uint8_t> file) { return starts_with(file, file_signature); }

Cartridge parse_crt(std::span<const std::uint8_t> file, const std::string& file_name) {
    if (!is_crt(file)) throw InputError(file_name, "not a CRT file: it does not begin with \"C64 CARTRIDGE\"");
    if (file.size() < header_size) throw InputError(file_name, "the file ends inside the CRT header");
    Cartridge cartridge{.mode = mode_of(file), .banking = banking_of(file, file_name), .banks = {}};
    // Some tools write $20 as the length of the usual header.
    for (std::size_t at = std::max(long_at(file, header_length_at), header_size); at < file.size();) {
        at += add_chip(cartridge, file.subspan(at), fmt::format("{}, byte {}", file_name, at));
    }
    if (cartridge.banks.empty()) throw InputError(file_name, "the cartridge has no chips");
    return cartridge;
}

}  // namespace kernalkit
