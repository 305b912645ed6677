#include "harness/devices/bus/bus_log.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "harness/devices/bus/serial_device.hpp"

namespace kernalkit {
namespace {

std::string describe_command(int byte) {
    using namespace bus_command;
    if (byte == unlisten) return "unlisten";
    if (byte == untalk) return "untalk";
    if (byte >= open) return fmt::format("open {}", byte - open);
    if (byte >= close) return fmt::format("close {}", byte - close);
    switch (byte & ~device_mask) {
        case listen: return fmt::format("listen {}", byte - listen);
        case talk: return fmt::format("talk {}", byte - talk);
        case second: return fmt::format("second {}", byte - second);
        default: return fmt::format("command ${:02X}", byte);
    }
}

template <typename Entry>
std::vector<Entry> gather(const Machine& machine, Cycle since, const std::vector<Entry>& (SerialDevice::*log)() const) {
    std::vector<Entry> all;
    for (int index = 0; const SerialDevice* device = machine.find<SerialDevice>(index); ++index) {
        const std::vector<Entry>& entries = (device->*log)();
        all.insert(all.end(), std::ranges::lower_bound(entries, since, {}, &Entry::cycle), entries.end());
    }
    std::ranges::stable_sort(all, {}, &Entry::cycle);
    return all;
}

}  // namespace

std::string to_string(const BusEvent& event) {
    if (event.kind == BusEvent::Kind::command) return describe_command(event.byte);
    return fmt::format("{} ${:02X}{}", event.kind == BusEvent::Kind::sent ? "send" : "receive", event.byte,
                       event.eoi ? " eoi" : "");
}

std::vector<BusEvent> bus_events(const Machine& machine, Cycle since) {
    std::vector<BusEvent> events = gather(machine, since, &SerialDevice::events);
    // Every device hears every command, and at the same moment.
    const auto same_moment = [](const BusEvent& one, const BusEvent& other) { return one.cycle == other.cycle; };
    events.erase(std::unique(events.begin(), events.end(), same_moment), events.end());
    return events;
}

std::vector<Violation> bus_violations(const Machine& machine, Cycle since) {
    return gather(machine, since, &SerialDevice::violations);
}

void clear_bus_log(Machine& machine) {
    for (int index = 0; SerialDevice* device = machine.find<SerialDevice>(index); ++index) device->clear_log();
}

}  // namespace kernalkit
