// What DriveBoard does in place of those routines of the 1541's ROM with which uploaded code writes a file that the DOS
// has opened. Their addresses and their times are those seen while Commodore's DOS runs.
#include <algorithm>
#include <utility>

#include "harness/devices/disk/disk_files.hpp"
#include "harness/devices/disk/file_system.hpp"
#include "harness/devices/disk/gcr.hpp"
#include "harness/devices/drive/drive_board.hpp"

namespace kernalkit {
namespace {

constexpr std::uint16_t report_error = 0xC1C8;
constexpr std::uint16_t set_job_sector = 0xD6D3;
constexpr std::uint16_t finish_closing = 0xDB23;
constexpr std::uint16_t get_file_sector = 0xDE3E;
constexpr std::uint16_t allocate_next = 0xF121;
constexpr std::uint16_t await_sync = 0xF556;
constexpr std::uint16_t write_block = 0xF575;
constexpr std::uint16_t after_writing = 0xF5D9;

constexpr std::uint16_t track_sectors = 0x43;
constexpr std::uint16_t encoded_head = 0x01BB;  // up to the end of that page; the rest of the block is in its buffer
constexpr std::uint16_t track_in_hand = 0x80;
constexpr std::uint16_t sector_in_hand = 0x81;
constexpr int save_buffer = 1;  // that of the only open file

constexpr Cycle encoding_time = 25'300;
constexpr Cycle longest_sync_wait = 53'000;
constexpr Cycle search_setup = 900;
constexpr Cycle allocation_time = 400;
constexpr Cycle closing_starts = 5000;  // the lines stay as they are meanwhile
constexpr std::uint8_t reading_with_byte_ready = 0xEE;

}  // namespace

// Code may copy the routine that writes a block, so a call of it stands at its start, and NOPs fill its length. Code
// that first sums that part of the ROM and the one that closes a file finds the same sum as in Commodore's.
std::uint8_t DriveBoard::stand_in_rom_byte(std::uint16_t address) const {
    constexpr std::array<std::uint8_t, 3> call{0x20, write_block & 0xFF, write_block >> 8};
    constexpr std::uint8_t nop = 0xEA;
    constexpr std::uint8_t balance = 0xE3;
    if (address == after_writing) return balance;
    if (address < write_block || address > after_writing) return model_->rom_byte(address);
    const std::size_t index = address - write_block;
    return index < call.size() ? call.at(index) : nop;
}

bool DriveBoard::enter_saving_routine(std::uint16_t address) {
    Registers& registers = cpu_.state().registers;
    if (address == set_job_sector) {
        std::copy_n(&ram_[track_in_hand], 2, &ram_[drive_ram::job_sectors + 2 * (registers.a & 7)]);
        registers.x = 0;
        return_from_rom();
    } else if (address == get_file_sector) {
        std::copy_n(&ram_[drive_ram::job_sectors + 2 * save_buffer], 2, &ram_[track_in_hand]);
        registers.a = ram_[sector_in_hand];
        return_from_rom();
    } else if (address == allocate_next) {
        allocate_next_sector();
    } else if (address == report_error) {
        exit_ = Exit::file_failed;
    } else if (address == finish_closing) {
        controller_busy_until_ = clock_ + closing_starts;
        if (std::exchange(returning_, true)) exit_ = Exit::closing_file;
    } else if (interrupted_ && address == await_sync) {
        look_for_sync();
    } else if (interrupted_ && address == write_block) {
        write_job_block();
    } else {
        return false;
    }
    return true;
}

// Only the BAM in its buffer changes.
void DriveBoard::allocate_next_sector() {
    DiskImage scratch = format_disk();
    Sector buffer;
    std::uint8_t* bam_buffer = &ram_[drive_ram::buffer(drive_ram::bam_buffer)];
    std::copy_n(bam_buffer, buffer.size(), buffer.begin());
    scratch.write(bam_sector, buffer);
    try {
        Bam bam(scratch);
        const SectorAddress next = bam.allocate_after({ram_[track_in_hand], ram_[sector_in_hand]});
        bam.store(scratch);
        std::ranges::copy(scratch.read(bam_sector), bam_buffer);
        ram_[track_in_hand] = next.track;
        ram_[sector_in_hand] = next.sector;
        return_from_rom();
        controller_busy_until_ = clock_ + allocation_time;
    } catch (const DosStatus&) {
        exit_ = Exit::file_failed;
    }
}

// The processor stays at the routine's entry until a sync mark is under the head.
void DriveBoard::look_for_sync() {
    if (!sync_deadline_) sync_deadline_ = clock_ + longest_sync_wait;
    controller_busy_until_ = clock_ + 1;
    if (!mechanism_.in_sync() && clock_ < *sync_deadline_) return;
    sync_deadline_.reset();
    if (!mechanism_.in_sync()) return end_job(job_result(Damage::no_sync));
    overflow_ = false;
    cpu_.state().registers.set(flag::overflow, false);
    cpu_.state().registers.y = 0;
    return_from_rom();
}

// The processor stays at the routine's entry until the job's sector has passed. The block is left encoded.
void DriveBoard::write_job_block() {
    const std::uint8_t* wanted = &ram_[drive_ram::job_sectors + 2 * interrupted_->buffer];
    const SectorAddress address{wanted[0], wanted[1]};
    if (!std::exchange(awaited_sector_, address)) {
        const GcrPlace place = gcr_place(address);
        const Cycle turn = mechanism_.time_of_turn();
        const Cycle to_header = mechanism_.time_until(place.header_end);
        const Cycle length = (mechanism_.time_until(place.data_end) + turn - to_header) % turn;
        const bool comes_too_soon = to_header < search_setup + encoding_time;
        controller_busy_until_ = clock_ + to_header + length + (comes_too_soon ? turn : 0);
        return;
    }
    awaited_sector_.reset();
    if (mechanism_.half_track() != 2 * address.track) return end_job(job_result(Damage::no_header));
    if (const std::optional<std::uint8_t> failure = header_failure(address)) return end_job(*failure);

    Sector contents;
    std::uint8_t* buffer = &ram_[ram_[drive_ram::buffer_page] * contents.size() % ram_.size()];
    std::copy_n(buffer, contents.size(), contents.begin());
    DiskImage disk = mechanism_.disk().value_or(format_disk());
    try {
        write_sector(disk, address, contents);
    } catch (const DosStatus& failure) {
        return end_job(job_result(failure.code));
    }
    mechanism_.set_disk(disk);
    const Bytes encoded = encode_block(contents);
    const auto head_end = encoded.end() - std::ssize(contents);
    std::copy(encoded.begin(), head_end, &ram_[encoded_head]);
    std::copy(head_end, encoded.end(), buffer);
    ram_[track_sectors] = sectors_on_track(address.track);
    disk_via_.write(Via::pcr, reading_with_byte_ready, clock_);
    cpu_.state().registers.y = 0;
    return_from_rom();
}

}  // namespace kernalkit
