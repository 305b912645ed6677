// The kinds of disk drive, and how software tells them apart.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "harness/devices/bus/protocol_device.hpp"

namespace kernalkit {

enum class DriveKind : std::uint8_t {
    standard,  // the serial protocol and a DOS; not recognisable as any real drive
    jiffydos,  // the same with JiffyDOS, timed like a 1541 that has it
    c1541,     // these three run uploaded code
    c1541_ii,
    c1571,
    c1581,
    sd2iec,
    impostor,  // looks like a 1541 and accepts M-W and M-E, but runs nothing
};

enum class UploadedCode : std::uint8_t { runs, is_ignored, is_refused };

struct RomByte {
    std::uint16_t address;
    std::uint8_t value;
};

struct DriveModel {
    DriveKind kind;
    std::string_view name;     // "standard", "jiffydos", "1541", "1541-ii", "1571", "1581", "sd2iec", "impostor"
    std::string_view version;  // the text of status 73
    ProtocolTiming timing;
    JiffyDos jiffydos;
    UploadedCode uploaded_code;
    bool is_mechanical;          // takes time to restart, and has the 1541's few buffers
    std::vector<RomByte> marks;  // the bytes that programs read to identify the drive
    std::uint8_t other_rom_bytes;

    std::uint8_t rom_byte(std::uint16_t address) const;
};

const std::vector<DriveModel>& drive_models();
const DriveModel& drive_model(DriveKind kind);
std::optional<DriveKind> drive_kind_named(std::string_view name);

}  // namespace kernalkit
