#include "harness/devices/drive/drive_board.hpp"

#include <fmt/core.h>

#include <utility>

#include "harness/chips/cpu.hpp"

namespace kernalkit {
namespace {

// Below the ROM only 13 address lines are decoded.
constexpr std::uint16_t rom_select = 0x8000;
constexpr std::uint16_t decoded_lines = 0x1FFF;
constexpr std::uint16_t bus_via_start = 0x1800;
constexpr std::uint16_t disk_via_start = 0x1C00;

// Port B of the bus's VIA. A 1 stands for a low wire, in both directions.
constexpr std::uint8_t data_in = 0x01;
constexpr std::uint8_t data_out = 0x02;
constexpr std::uint8_t clock_in = 0x04;
constexpr std::uint8_t clock_out = 0x08;
constexpr std::uint8_t atn_acknowledge = 0x10;
constexpr int jumper_shift = 5;
constexpr std::uint8_t atn_in = 0x80;

constexpr Cycle shortest_half_step = 4000;
constexpr Cycle shortest_first_half_step = 6000;
constexpr Cycle head_comes_to_rest = 20'000;
constexpr Cycle command_latency = 1200;  // from the end of UNLISTEN to the code's first instruction
constexpr Cycle disk_change_time = 300'000;

struct Setting {
    Via::Register index;
    std::uint8_t value;
};

// What uploaded code finds in the VIAs of a real drive.
constexpr std::array<Setting, 4> bus_via_settings{{{Via::ddrb, data_out | clock_out | atn_acknowledge},
                                                   {Via::ddra, 0xFF},
                                                   {Via::pcr, 0x01},
                                                   {Via::ier, Via::any_flag | Via::ca1_flag}}};
constexpr std::array<Setting, 6> disk_via_settings{{{Via::ddrb, 0x6F},
                                                    {Via::pcr, 0xEC},
                                                    {Via::acr, 0x41},
                                                    {Via::t1_low, 0x00},
                                                    {Via::t1_high, 0x3A},
                                                    {Via::ier, Via::any_flag | Via::t1_flag}}};
constexpr std::uint8_t stack_at_command = 0x43;

}  // namespace

DriveBoard::DriveBoard(int device_number, DriveMechanism mechanism, const Bytes& rom)
    : device_number_(device_number), rom_(std::make_shared<Bytes>(rom)), mechanism_(std::move(mechanism)) {
    reset();
}

DriveBoard::DriveBoard(int device_number, DriveMechanism mechanism, const DriveModel& model, const DriveRam& ram,
                       std::uint16_t start)
    : device_number_(device_number), model_(&model), ram_(ram), mechanism_(std::move(mechanism)) {
    for (const Setting setting : bus_via_settings) bus_via_.write(setting.index, setting.value, clock_);
    for (const Setting setting : disk_via_settings) disk_via_.write(setting.index, setting.value, clock_);
    disk_via_.write(Via::orb,
                    mechanism_.stepper_phase() | (mechanism_.motor_on() ? motor_bit : 0) |
                        speed_zone(mechanism_.half_track() / 2) << density_shift,
                    clock_);
    control_mechanism();
    ram_[drive_ram::running_drive] = mechanism_.motor_on() ? 0 : 0xFF;
    ram_[drive_ram::code_address] = start & 0xFF;
    ram_[drive_ram::code_address + 1] = start >> 8;
    ram_[drive_ram::motor_ticks] = 0;
    ram_[drive_ram::name_index] = 0;

    constexpr std::uint16_t return_address = drive_rom::idle_loop - 1;
    ram_[stack_page + stack_at_command + 1] = return_address & 0xFF;
    ram_[stack_page + stack_at_command + 2] = return_address >> 8;
    cpu_.state() = {.registers = {.pc = start, .s = stack_at_command, .p = flag::carry}, .pending = Interrupt::none};
    controller_busy_until_ = command_latency;
}

void DriveBoard::reset() {
    cpu_.reset();
    cpu_.state().jammed = false;
    bus_via_ = disk_via_ = {};
    mechanism_.set_writing(false);
    mechanism_.set_motor(false);
    set_lines(lines_);
}

Cycle DriveBoard::run(Cycle cycles) {
    const Cycle start = clock_;
    deadline_ = clock_ + cycles;
    while (may_run() && exit_ == Exit::not_yet) {
        if (!has_rom() && cpu_.between_instructions() && clock_ >= controller_busy_until_) stand_in_for_rom();
        if (clock_ < controller_busy_until_ || cpu_.state().jammed || exit_ != Exit::not_yet) {
            tick();
        } else {
            if (watcher && cpu_.between_instructions()) watcher(cpu_.state().registers.pc, ram_);
            cpu_.step(*this);
        }
    }
    return clock_ - start;
}

std::vector<std::string> DriveBoard::take_complaints() { return std::exchange(complaints_, {}); }

void DriveBoard::set_lines(Lines high) {
    lines_ = high;
    bus_via_.set_ca1((high & line::atn) == 0);
    update_pulls();
}

void DriveBoard::change_disk(std::optional<DiskImage> disk) {
    mechanism_.set_disk(std::move(disk));
    disk_in_slot_until_ = clock_ + disk_change_time;
    if (!has_rom()) ram_[drive_ram::disk_changed] = 1;
}

// "Byte ready" goes to CA1 and to the processor's SO pin, as long as CA2 lets it.
void DriveBoard::tick() {
    ++clock_;
    if (mechanism_.tick() && disk_via_.ca2()) {
        overflow_ = true;
        disk_via_.set_ca1(true);
        disk_via_.set_ca1(false);
    }
}

bool DriveBoard::take_overflow() { return std::exchange(overflow_, false); }

std::uint8_t DriveBoard::read(std::uint16_t address) {
    tick();
    if ((address & rom_select) != 0) return has_rom() ? (*rom_)[address % rom_size] : stand_in_rom_byte(address);
    const std::uint16_t decoded = address & decoded_lines;
    if (decoded < ram_.size()) return ram_[decoded];
    if (decoded >= disk_via_start) return disk_via_.read(decoded, clock_, mechanism_.byte_read(), disk_pins());
    if (decoded >= bus_via_start) return bus_via_.read(decoded, clock_, 0xFF, bus_pins());
    return address >> 8;  // nothing answers, so the last byte fetched is still on the bus
}

void DriveBoard::write(std::uint16_t address, std::uint8_t value) {
    tick();
    if ((address & rom_select) != 0) return;
    const std::uint16_t decoded = address & decoded_lines;
    if (decoded < ram_.size()) {
        ram_[decoded] = value;
    } else if (decoded >= disk_via_start) {
        disk_via_.write(decoded, value, clock_);
        control_mechanism();
    } else if (decoded >= bus_via_start) {
        bus_via_.write(decoded, value, clock_);
        update_pulls();
    }
}

std::uint8_t DriveBoard::bus_pins() const {
    const auto if_low = [&](Lines wire, std::uint8_t bit) { return (lines_ & wire) == 0 ? bit : 0; };
    return if_low(line::data, data_in) | if_low(line::clk, clock_in) | if_low(line::atn, atn_in) |
           (device_number_ & 3) << jumper_shift | data_out | clock_out | atn_acknowledge;
}

std::uint8_t DriveBoard::disk_pins() const {
    const bool covered = clock_ < disk_in_slot_until_ || (mechanism_.disk() && mechanism_.disk()->write_protected);
    return ~((covered ? writable_bit : 0) | (mechanism_.in_sync() ? no_sync_bit : 0));
}

// A gate pulls DATA for as long as the program has not acknowledged the state of ATN.
void DriveBoard::update_pulls() {
    const std::uint8_t port = bus_via_.port_b();
    const bool unacknowledged = ((port & atn_acknowledge) != 0) != ((lines_ & line::atn) == 0);
    const Lines pulls =
        ((port & clock_out) != 0 ? line::clk : 0) | ((port & data_out) != 0 || unacknowledged ? line::data : 0);
    if (pulls != std::exchange(pulls_, pulls)) deadline_ = clock_;
}

void DriveBoard::control_mechanism() {
    const std::uint8_t port = disk_via_.port_b();
    mechanism_.set_motor((port & motor_bit) != 0);
    mechanism_.set_density((port & density_bits) >> density_shift);
    mechanism_.set_byte_to_write(disk_via_.port_a());
    mechanism_.set_writing(!disk_via_.cb2());
    if (!mechanism_.set_stepper_phase(port & stepper_bits)) return;

    // JiffyDOS's own ROM starts at 5 ms, which is no fault of the computer's.
    const Cycle shortest = head_was_at_rest_ && !has_rom() ? shortest_first_half_step : shortest_half_step;
    if (last_half_step_ && clock_ - *last_half_step_ < shortest) {
        complaints_.push_back(fmt::format("the head was stepped after {} us, under the minimum of {}",
                                          clock_ - *last_half_step_, shortest));
    }
    head_was_at_rest_ = !last_half_step_ || clock_ - *last_half_step_ >= head_comes_to_rest;
    last_half_step_ = clock_;
}

void DriveBoard::set_disk_port(std::uint8_t bits, std::uint8_t value) {
    disk_via_.write(Via::orb, (disk_via_.port_b() & ~bits) | value, clock_);
    control_mechanism();
}

}  // namespace kernalkit
