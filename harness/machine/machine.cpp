#include "harness/machine/machine.hpp"

#include "harness/machine/board.hpp"

namespace kernalkit {

Machine::Machine(const Roms& roms, const MachineConfig& config) : board_(std::make_unique<Board>(roms, config)) {}
Machine::Machine(const Machine& other) : board_(std::make_unique<Board>(*other.board_)) {}
Machine& Machine::operator=(const Machine& other) { return *this = Machine(other); }
Machine::Machine(Machine&& other) noexcept = default;
Machine& Machine::operator=(Machine&& other) noexcept = default;
Machine::~Machine() = default;

const MachineConfig& Machine::config() const { return board_->config_; }
Cycle Machine::cycles() const { return board_->now_; }

Stop Machine::run(const RunOptions& options) { return board_->run(options); }
std::uint8_t Machine::debug_exit_value() const { return board_->debug_exit_value_.value_or(0); }
void Machine::reset() { board_->reset(); }

Registers& Machine::registers() { return board_->cpu_.registers; }
const Registers& Machine::registers() const { return board_->cpu_.registers; }
Interrupt Machine::pending_interrupt() const { return board_->cpu_.pending; }
void Machine::jump(std::uint16_t address) { board_->jump(address); }

void Machine::call(std::uint16_t address, std::uint16_t return_to) {
    const std::uint16_t pushed = return_to - 1;
    poke(stack_page | registers().s--, pushed >> 8);
    poke(stack_page | registers().s--, pushed);
    jump(address);
}

std::uint8_t Machine::peek(std::uint16_t address) const { return board_->peek(address); }
std::uint16_t Machine::peek_word(std::uint16_t address) const { return peek(address) | peek(address + 1) << 8; }
void Machine::poke(std::uint16_t address, std::uint8_t value) { board_->store(address, value); }

void Machine::poke_word(std::uint16_t address, std::uint16_t value) {
    poke(address, value);
    poke(address + 1, value >> 8);
}

bool Machine::kernal_visible() const { return board_->memory_.kernal_visible(); }
std::span<std::uint8_t, ram_size> Machine::ram() { return board_->memory_.ram(); }
std::span<const std::uint8_t, ram_size> Machine::ram() const { return board_->memory_.ram(); }
std::uint8_t Machine::peek_io(std::uint16_t address) const { return board_->peek_io(address); }
std::uint8_t Machine::peek_video(std::uint16_t address) const { return board_->memory_.video_byte(address); }
void Machine::patch_kernal(std::uint16_t address, std::uint8_t value) { board_->memory_.patch_kernal(address, value); }
const Vic& Machine::vic() const { return board_->vic_; }
const VideoMemory& Machine::video_memory() const { return board_->memory_; }

void Machine::press(Key key) { board_->keyboard_.set_key(key, true); }
void Machine::release(Key key) { board_->keyboard_.set_key(key, false); }
void Machine::release_all_keys() { board_->keyboard_.release_all(); }
void Machine::press_restore() { board_->press_restore(); }
void Machine::set_joystick(int port, std::uint8_t closed) { board_->keyboard_.set_joystick(port, closed); }
void Machine::insert(Cartridge cartridge) { board_->memory_.insert(std::move(cartridge)); }

Peripheral& Machine::attach(std::unique_ptr<Peripheral> device) {
    Peripheral& attached = board_->wires_.attach(std::move(device));
    board_->catch_up();
    return attached;
}

void Machine::detach(const Peripheral& device) {
    board_->wires_.detach(device);
    board_->catch_up();
}

const std::vector<std::unique_ptr<Peripheral>>& Machine::devices() const { return board_->wires_.devices(); }
Lines Machine::lines() const { return board_->wires_.lines(); }

}  // namespace kernalkit
