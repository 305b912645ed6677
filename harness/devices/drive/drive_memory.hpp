// The 1541's RAM, and the variables in it that uploaded code shares with the DOS.
#pragma once

#include <array>
#include <cstdint>

#include "harness/devices/disk/disk_image.hpp"

namespace kernalkit {

using DriveRam = std::array<std::uint8_t, 0x800>;

namespace drive_ram {
inline constexpr std::uint16_t jobs = 0x00;         // a job code for each buffer
inline constexpr std::uint16_t job_sectors = 0x06;  // a track and a sector for each
inline constexpr std::uint16_t disk_id = 0x12;
inline constexpr std::uint16_t last_header = 0x16;  // two bytes of ID, track, sector
inline constexpr std::uint16_t disk_changed = 0x1C;
inline constexpr std::uint16_t head_track = 0x22;
inline constexpr std::uint16_t buffer_pointer = 0x30;
inline constexpr std::uint16_t buffer_page = 0x31;    // of the job in hand
inline constexpr std::uint16_t group_index = 0x34;    // from buffer_pointer to the next five bytes to decode
inline constexpr std::uint16_t running_drive = 0x3E;  // $FF while the motor is off
inline constexpr std::uint16_t motor_ticks = 0x48;    // interrupts until a starting motor counts as up to speed
inline constexpr std::uint16_t decoded_group = 0x52;
inline constexpr std::uint16_t settling_ticks = 0x60;  // and until the head counts as settled
inline constexpr std::uint16_t code_address = 0x6F;    // of the last M-E
inline constexpr std::uint16_t listen_address = 0x77;
inline constexpr std::uint16_t talk_address = 0x78;
inline constexpr std::uint16_t program_track = 0x7E;
inline constexpr std::uint16_t save_block_count = 0xB6;  // of the only open file
inline constexpr std::uint16_t name_index = 0xD3;        // cleared for each command
inline constexpr std::uint16_t command = 0x0200;
inline constexpr std::uint16_t free_channels = 0x0256;
inline constexpr std::uint16_t program_sector = 0x026F;
inline constexpr std::uint16_t status_text = 0x02D5;
inline constexpr std::uint16_t buffers = 0x0300;
inline constexpr int buffer_count = 5;
inline constexpr int bam_buffer = 4;

constexpr std::uint16_t buffer(int number) { return buffers + number * 0x100; }
}  // namespace drive_ram

// The published addresses that uploaded code calls, or by which it goes back to the DOS.
namespace drive_rom {
inline constexpr std::uint16_t start = 0x8000;
inline constexpr std::uint16_t end_of_command = 0xC194;
inline constexpr std::uint16_t initialise = 0xD042;
inline constexpr std::uint16_t reset = 0xEAA0;
inline constexpr std::uint16_t idle_loop = 0xEBE7;
inline constexpr std::uint16_t decode_group = 0xF7E6;
inline constexpr std::uint16_t end_of_job = 0xF969;
inline constexpr std::uint16_t motor_on = 0xF97E;
inline constexpr std::uint16_t interrupt = 0xFE67;
}  // namespace drive_rom

// Leaves in RAM what the disk controller does when it has found a sector.
inline void note_header(DriveRam& ram, DiskId id, SectorAddress address) {
    ram[drive_ram::disk_id] = ram[drive_ram::last_header] = id[0];
    ram[drive_ram::disk_id + 1] = ram[drive_ram::last_header + 1] = id[1];
    ram[drive_ram::head_track] = ram[drive_ram::last_header + 2] = address.track;
    ram[drive_ram::last_header + 3] = address.sector;
}

}  // namespace kernalkit
