// What all devices on the serial bus share: a number, a log, and ways to fail.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/devices/bus/bus_log.hpp"
#include "harness/machine/machine.hpp"
#include "harness/machine/peripheral.hpp"

namespace kernalkit {

// A fault lasts until another is set; only `reset` is over at once.
enum class Fault : std::uint8_t {
    none,
    unplug,      // lets go of the wires and hears nothing; comes back as if switched on
    reset,       // forgets its channels and restarts
    stall,       // freezes, holding the wires as they are
    hold_data,   // works on, with DATA stuck low
    hold_clock,  // the same with CLK
    eject,       // a drive loses its disk
    dirty_head,  // a drive's own processor reads a wrong bit in every sector
};

// Names are spelt with hyphens: "hold-data".
std::optional<Fault> fault_named(std::string_view name);
std::string_view name_of(Fault fault);

class SerialDevice : public Peripheral {
public:
    int number() const { return number_; }

    // To be called between runs of the machine.
    void set_fault(Fault fault);
    Fault fault() const { return fault_; }

    const std::vector<BusEvent>& events() const { return events_; }
    // The first few only. Once the device has had a fault that disturbs the wires, it judges no more.
    const std::vector<Violation>& violations() const { return violations_; }
    void clear_log();

protected:
    explicit SerialDevice(int number);

    // None of these is called while the device is unplugged or stalled.
    virtual void restart() = 0;
    virtual void sense(Lines changed) = 0;
    virtual void wake() = 0;
    virtual void on_fault_changed() {}

    // Subclasses use these in place of pull and release, so that a fault has the last word.
    void hold(Lines lines) { set_outputs(outputs_ | lines); }
    void let_go(Lines lines) { set_outputs(outputs_ & ~lines); }
    void set_outputs(Lines pulled);

    bool is_running() const { return fault_ != Fault::unplug && fault_ != Fault::stall; }
    void log(BusEvent::Kind kind, std::uint8_t byte, bool eoi, bool jiffydos = false);
    void report(std::string violation);

private:
    void on_lines(Lines changed) final;
    void on_alarm() final;

    int number_;
    Fault fault_ = Fault::none;
    bool judging_ = true;
    Lines outputs_ = 0;
    Lines sensed_ = line::all;
    std::vector<BusEvent> events_;
    std::vector<Violation> violations_;
};

// The device of this type and number, or null: `device_numbered<Drive>(machine, 8)`.
template <class Device = SerialDevice>
Device* device_numbered(const Machine& machine, int number) {
    for (int index = 0; Device* device = machine.find<Device>(index); ++index) {
        if (device->number() == number) return device;
    }
    return nullptr;
}

}  // namespace kernalkit
