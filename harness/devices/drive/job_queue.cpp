// What DriveBoard does for uploaded code in place of the 1541's ROM: it serves the job queue, and knows the ways back.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "harness/devices/disk/file_system.hpp"
#include "harness/devices/disk/gcr.hpp"
#include "harness/devices/drive/disk_schedule.hpp"
#include "harness/devices/drive/drive_board.hpp"

namespace kernalkit {
namespace {

namespace job {
constexpr std::uint8_t pending = 0x80;
constexpr std::uint8_t code_mask = 0xF0;
constexpr std::uint8_t read = 0x80;
constexpr std::uint8_t write = 0x90;
constexpr std::uint8_t verify = 0xA0;
constexpr std::uint8_t seek = 0xB0;
constexpr std::uint8_t bump = 0xC0;
constexpr std::uint8_t jump = 0xD0;
constexpr std::uint8_t execute = 0xE0;

constexpr std::uint8_t done = 1;
constexpr std::uint8_t verify_failed = 7;
}  // namespace job

constexpr int last_reachable_track = 42;
constexpr std::uint8_t ticks_to_settle = 5;
constexpr std::uint8_t ticks_to_spin_up = 60;
constexpr std::uint16_t release_bus = 0xEA4E;  // and go idle
constexpr Cycle decoding_time = 291;
constexpr Cycle return_time = 150;  // until the DOS lets go of the lines

}  // namespace

// The real controller runs in an interrupt, so jobs wait while the I flag is set.
void DriveBoard::stand_in_for_rom() {
    const CpuState& state = cpu_.state();
    if (state.jammed) {
        complaints_.push_back(fmt::format("uploaded code jammed the processor near ${:04X}", state.registers.pc));
        exit_ = Exit::restarted;
    } else if (state.registers.pc >= drive_rom::start) {
        enter_rom(state.registers.pc);
    }
    const bool interruptible = !state.registers.has(flag::interrupt) && !interrupted_ && !returning_;
    if (exit_ == Exit::not_yet && interruptible && clock_ >= next_interrupt_) {
        for (int buffer = drive_ram::buffer_count - 1; buffer >= 0; --buffer) {
            if ((ram_[drive_ram::jobs + buffer] & job::pending) != 0) return work_on_job(buffer);
        }
    }
}

void DriveBoard::enter_rom(std::uint16_t address) {
    Registers& registers = cpu_.state().registers;
    if (enter_saving_routine(address)) return;
    if (address == drive_rom::end_of_job && interrupted_) {
        end_job(registers.a);
    } else if (address == drive_rom::motor_on) {
        set_disk_port(motor_bit, motor_bit);
        ram_[drive_ram::motor_ticks] = ticks_to_spin_up;
        return_from_rom();
    } else if (address == drive_rom::decode_group) {
        decode_group();
    } else if (address == drive_rom::initialise) {
        initialise();
    } else if (address == drive_rom::idle_loop || address == drive_rom::end_of_command || address == release_bus) {
        if (!std::exchange(returning_, true)) {
            controller_busy_until_ = clock_ + return_time;
            return;
        }
        check_head_position();
        if (registers.has(flag::decimal)) complaints_.emplace_back("uploaded code returned in decimal mode");
        exit_ = Exit::returned;
    } else {
        if (address != drive_rom::reset) {
            complaints_.push_back(fmt::format("uploaded code went to ${:04X}, in a ROM that is not there", address));
        }
        exit_ = Exit::restarted;
    }
}

void DriveBoard::end_job(std::uint8_t result) {
    if (!interrupted_) return;
    ram_[drive_ram::jobs + interrupted_->buffer] = result;
    cpu_.state().registers = interrupted_->registers;
    interrupted_.reset();
}

void DriveBoard::return_from_rom() {
    Registers& registers = cpu_.state().registers;
    const std::uint8_t low = ram_[stack_page + ++registers.s];
    const std::uint8_t high = ram_[stack_page + ++registers.s];
    registers.pc = (low | high << 8) + 1;
    controller_busy_until_ = clock_ + 1;  // the caller may be the DOS itself
}

// Turns five bytes from the disk into four of data, and leaves no register as it was.
void DriveBoard::decode_group() {
    const std::size_t page = ram_[drive_ram::buffer_pointer] | ram_[drive_ram::buffer_page] << 8;
    std::uint64_t bits = 0;
    for (int byte = 0; byte < 5; ++byte) bits = bits << 8 | ram_[(page + ram_[drive_ram::group_index]++) % ram_.size()];
    const auto nibble = [&](int place) { return decode_nibble(static_cast<int>(bits >> 5 * (7 - place) & 0x1F)); };
    for (int byte = 0; byte < 4; ++byte) {
        const std::optional<int> high = nibble(2 * byte);
        const std::optional<int> low = nibble(2 * byte + 1);
        ram_[drive_ram::decoded_group + byte] = high && low ? *high << 4 | *low : 0xFF;
    }
    Registers& registers = cpu_.state().registers;
    registers.a = registers.x = registers.y = 0xFF;
    return_from_rom();
    controller_busy_until_ = clock_ + decoding_time;
}

// Seeks the directory's track for the disk's ID, and reads the BAM. The processor stays here meanwhile.
void DriveBoard::initialise() {
    controller_busy_until_ = clock_ + 1;
    std::uint8_t& code = ram_[drive_ram::jobs + drive_ram::bam_buffer];
    if (initialising_job_ != 0 && (code & job::pending) != 0) return;
    const bool failed = initialising_job_ != 0 && code != job::done;
    if (failed || initialising_job_ == job::read) {
        if (!failed) ram_[drive_ram::disk_changed] = 0;
        initialising_job_ = 0;
        return return_from_rom();
    }
    ram_[drive_ram::job_sectors + 2 * drive_ram::bam_buffer] = bam_sector.track;
    ram_[drive_ram::job_sectors + 2 * drive_ram::bam_buffer + 1] = bam_sector.sector;
    code = initialising_job_ = initialising_job_ == 0 ? job::seek : job::read;
}

Cycle DriveBoard::timer_period() { return Cycle{disk_via_.read(Via::t1_latch_high, clock_, 0, 0)} << 8; }

// The DOS starts the motor anew, with its whole wait, unless it has been told which drive is running.
Cycle DriveBoard::motor_wait_left() {
    if (!mechanism_.motor_on() || ram_[drive_ram::motor_ticks] == 0) return 0;
    const int ticks = ram_[drive_ram::running_drive] == 0 ? ram_[drive_ram::motor_ticks] : ticks_to_spin_up;
    return ticks * timer_period();
}

void DriveBoard::check_head_position() {
    const int believed = ram_[drive_ram::head_track];
    if (believed != 0 && !mechanism_.has_slipped() && mechanism_.half_track() != 2 * believed) {
        complaints_.push_back(fmt::format("uploaded code left the head on track {:.1f}, but the DOS has {} in $22",
                                          mechanism_.half_track() / 2.0, believed));
    }
}

// Does the next part of a job, and keeps the processor away for as long as that takes.
void DriveBoard::work_on_job(int buffer) {
    const std::uint8_t code = ram_[drive_ram::jobs + buffer] & job::code_mask;
    const std::uint8_t* wanted = &ram_[drive_ram::job_sectors + 2 * buffer];
    int track = code == job::bump ? 1 : std::clamp<int>(wanted[0], 1, last_reachable_track);

    if (code != job::jump && !mechanism_.up_to_speed()) {
        set_disk_port(motor_bit, motor_bit);
        ram_[drive_ram::running_drive] = ram_[drive_ram::motor_ticks] = 0;
        controller_busy_until_ = clock_ + DiskSchedule::motor_wait;
        return;
    }
    if (code != job::jump) {
        if (move_head(track)) return;
        set_disk_port(density_bits, speed_zone(track) << density_shift);
        // After a slip, a SEEK ends on the track that it finds. Any other job goes on from there.
        const int found = mechanism_.half_track() / 2;
        if (found != track && code != job::seek && code != job::bump) {
            ram_[drive_ram::head_track] = found;
            return;
        }
        if (code == job::seek) track = found;
    }
    if (code == job::jump || code == job::execute) {
        Registers& registers = cpu_.state().registers;
        interrupted_ = {registers, buffer};
        registers.pc = drive_ram::buffer(buffer);
        registers.set(flag::interrupt, true);
        registers.set(flag::zero, true);
        ram_[drive_ram::buffer_page] = drive_ram::buffer(buffer) >> 8;
    } else if (!awaited_sector_) {
        awaited_sector_ = code == job::seek ? next_header(track) : SectorAddress{track, wanted[1]};
        const GcrPlace place = gcr_place(*awaited_sector_);
        const Cycle wait = mechanism_.time_until(code == job::seek ? place.header_end : place.data_end);
        controller_busy_until_ = clock_ + std::max<Cycle>(wait, 1);
    } else {
        ram_[drive_ram::jobs + buffer] = finish_job(buffer, code, *awaited_sector_);
        awaited_sector_.reset();
    }
}

// A half-step for each interrupt of the timer, whose period uploaded code may shorten, and then a wait for the head to
// settle. The distance is from where the DOS believes the head to be. False once there is nothing left to do.
bool DriveBoard::move_head(int track) {
    std::uint8_t& believed = ram_[drive_ram::head_track];
    if (head_ == Head::resting) {
        half_steps_left_ = 2 * track - (believed == 0 ? mechanism_.half_track() : 2 * believed);
        believed = track;
        if (half_steps_left_ == 0) return false;
        head_ = Head::stepping;
    }
    if (half_steps_left_ != 0) {
        const int direction = half_steps_left_ > 0 ? 1 : -1;
        half_steps_left_ -= direction;
        set_disk_port(stepper_bits, (mechanism_.stepper_phase() + direction) & stepper_bits);
    } else if (head_ == Head::stepping) {
        ram_[drive_ram::settling_ticks] = ticks_to_settle;
        head_ = Head::settling;
    } else if (--ram_[drive_ram::settling_ticks] == 0) {
        head_ = Head::resting;
    }
    next_interrupt_ = clock_ + timer_period();
    return true;
}

// The first sound header to come round, or any if there is none.
SectorAddress DriveBoard::next_header(int track) const {
    const std::optional<DiskImage>& disk = mechanism_.disk();
    SectorAddress best{track, 0};
    Cycle soonest = never;
    for (SectorAddress address{track, 0}; disk && disk->contains(address); ++address.sector) {
        const Cycle wait = mechanism_.time_until(gcr_place(address).header_end);
        if (wait < soonest && !spoils_header(disk->damage(address))) {
            soonest = wait;
            best = address;
        }
    }
    return best;
}

// The result of a job that looks for this sector's header in vain.
std::optional<std::uint8_t> DriveBoard::header_failure(SectorAddress address) const {
    const std::optional<DiskImage>& disk = mechanism_.disk();
    if (!disk || address.track > disk->tracks()) return job_result(Damage::no_sync);
    if (!disk->contains(address)) return job_result(Damage::no_header);
    if (spoils_header(disk->damage(address))) return job_result(disk->damage(address));
    if (!std::equal(disk->header_id.begin(), disk->header_id.end(), &ram_[drive_ram::disk_id])) {
        return job_result(Damage::id_mismatch);
    }
    return std::nullopt;
}

std::uint8_t DriveBoard::finish_job(int buffer, std::uint8_t code, SectorAddress address) {
    if (code == job::bump) return job::done;
    std::optional<DiskImage> disk = mechanism_.disk();
    if (!disk) return job_result(Damage::no_sync);
    if (code == job::seek && disk->contains(address) && !spoils_header(disk->damage(address))) {
        std::ranges::copy(disk->header_id, &ram_[drive_ram::disk_id]);
    }
    if (const std::optional<std::uint8_t> failure = header_failure(address)) return *failure;
    note_header(ram_, disk->header_id, address);

    Sector contents;
    std::uint8_t* data = &ram_[drive_ram::buffer(buffer)];
    std::copy_n(data, contents.size(), contents.begin());
    try {
        if (code == job::read) std::ranges::copy(read_sector(*disk, address), data);
        if (code == job::verify && read_sector(*disk, address) != contents) return job::verify_failed;
        if (code == job::write) {
            write_sector(*disk, address, contents);
            mechanism_.set_disk(disk);
        }
    } catch (const DosStatus& failure) {
        return job_result(failure.code);
    }
    return job::done;
}

}  // namespace kernalkit
