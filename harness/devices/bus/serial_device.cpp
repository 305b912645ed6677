#include "harness/devices/bus/serial_device.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace kernalkit {
namespace {

constexpr std::size_t most_violations = 16;
constexpr Lines watched_lines = line::serial | line::reset;

constexpr std::array<std::string_view, 8> fault_names{"none",      "unplug",     "reset", "stall",
                                                      "hold-data", "hold-clock", "eject", "dirty-head"};

}  // namespace

std::optional<Fault> fault_named(std::string_view name) {
    const auto* found = std::ranges::find(fault_names, name);
    if (found == fault_names.end()) return std::nullopt;
    return static_cast<Fault>(found - fault_names.begin());
}

std::string_view name_of(Fault fault) { return fault_names.at(static_cast<std::size_t>(fault)); }

SerialDevice::SerialDevice(int number) : Peripheral(watched_lines), number_(number) {}

void SerialDevice::set_fault(Fault fault) {
    const Fault before = std::exchange(fault_, fault == Fault::reset ? Fault::none : fault);
    if (fault != Fault::none && fault != Fault::eject && fault != Fault::dirty_head) judging_ = false;
    if (fault == Fault::reset || (before == Fault::unplug && fault != Fault::unplug)) {
        sensed_ = lines();
        restart();
    }
    set_outputs(outputs_);
    on_fault_changed();
    if (before == Fault::stall && is_running()) {
        set_alarm(now());
        on_lines(0);
    }
}

void SerialDevice::clear_log() {
    events_.clear();
    violations_.clear();
}

void SerialDevice::set_outputs(Lines pulled) {
    outputs_ = pulled;
    release(line::serial);
    if (fault_ != Fault::unplug) pull(pulled);
    if (fault_ == Fault::hold_data) pull(line::data);
    if (fault_ == Fault::hold_clock) pull(line::clk);
}

void SerialDevice::log(BusEvent::Kind kind, std::uint8_t byte, bool eoi, bool jiffydos) {
    events_.push_back({now(), kind, byte, eoi, jiffydos});
}

void SerialDevice::report(std::string violation) {
    if (judging_ && violations_.size() < most_violations) violations_.push_back({now(), number_, std::move(violation)});
}

// Changes are counted from what the device last saw, which after a stall is long ago.
void SerialDevice::on_lines(Lines /*changed*/) {
    if (fault_ == Fault::stall && is_low(line::reset)) fault_ = Fault::none;
    if (!is_running()) return;
    const Lines changed = (std::exchange(sensed_, lines()) ^ lines()) & watched_lines;
    if ((changed & line::reset) != 0) {
        restart();
    } else if (changed != 0) {
        sense(changed);
    }
}

void SerialDevice::on_alarm() {
    if (is_running()) wake();
}

}  // namespace kernalkit
