#include "harness/devices/drive/drive_model.hpp"

#include <algorithm>

#include "harness/chips/registers.hpp"
#include "harness/devices/disk/gcr.hpp"
#include "harness/devices/drive/drive_memory.hpp"

namespace kernalkit {
namespace {

constexpr std::uint16_t gcr_table = 0xF77F;

constexpr ProtocolTiming quick{};
constexpr ProtocolTiming like_1541{.attention = 100,
                                   .ready = 60,
                                   .acknowledge = 70,
                                   .digest = 200,
                                   .turnaround = 200,
                                   .first_bit = 70,
                                   .bit_setup = 115,
                                   .bit_valid = 75,
                                   .between_bytes = 300};

// The model number ends the version text, with bit 7 set in its last digit.
std::vector<RomByte> marks_of(char third_digit, std::uint8_t at_c002) {
    std::vector<RomByte> marks{{0xE5C4, '1'},
                               {0xE5C5, '5'},
                               {0xE5C6, static_cast<std::uint8_t>(third_digit)},
                               {0xE5C7, 0xB1},
                               {0xC002, at_c002},
                               {0xFEA0, 0x0D},
                               {reset_vector, drive_rom::reset & 0xFF},
                               {reset_vector + 1, drive_rom::reset >> 8},
                               {irq_vector, drive_rom::interrupt & 0xFF},
                               {irq_vector + 1, drive_rom::interrupt >> 8}};
    std::uint16_t address = gcr_table;
    for (const std::uint8_t code : gcr_codes) marks.push_back({address++, code});
    return marks;
}

}  // namespace

std::uint8_t DriveModel::rom_byte(std::uint16_t address) const {
    const auto mark = std::ranges::find(marks, address, &RomByte::address);
    return mark == marks.end() ? other_rom_bytes : mark->value;
}

const std::vector<DriveModel>& drive_models() {
    using enum DriveKind;
    using enum JiffyDos;
    using enum UploadedCode;
    static const std::vector<DriveModel> models{
        {standard, "standard", "KERNALKIT DRIVE", quick, absent, is_ignored, false, {}, 0x00},
        {jiffydos, "jiffydos", "KERNALKIT JIFFYDOS DRIVE", quick, polled, is_ignored, false, {}, 0x00},
        {c1541, "1541", "CBM DOS V2.6 1541", like_1541, absent, runs, true, marks_of('4', 0xAA), 0x00},
        {c1541_ii, "1541-ii", "CBM DOS V2.6 1541", like_1541, absent, runs, true, marks_of('4', 0x43), 0x00},
        {c1571, "1571", "CBM DOS V3.0 1571", like_1541, absent, runs, true, marks_of('7', 0x00), 0x00},
        {c1581, "1581", "COPYRIGHT CBM DOS V10 1581", quick, absent, is_ignored, false, {{0xA6E9, '8'}}, 0xFF},
        {sd2iec,
         "sd2iec",
         "SD2IEC V1.0.0",
         quick,
         exact,
         is_refused,
         false,
         {{0xE5C6, '4'}, {0xE5C7, 0xB1}, {0xFEA0, 0x0D}},
         0x00},
        {impostor, "impostor", "CBM DOS V2.6 1541", like_1541, absent, is_ignored, true, marks_of('4', 0xAA), 0x00},
    };
    return models;
}

const DriveModel& drive_model(DriveKind kind) { return drive_models().at(static_cast<std::size_t>(kind)); }

std::optional<DriveKind> drive_kind_named(std::string_view name) {
    for (const DriveModel& model : drive_models()) {
        if (model.name == name) return model.kind;
    }
    return std::nullopt;
}

}  // namespace kernalkit
