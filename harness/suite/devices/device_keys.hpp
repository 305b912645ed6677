// How a kind of device appears in case files. Each kind has a file NAME_keys.cpp, and a line in device_keys.cpp.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/suite/cases/node.hpp"

namespace kernalkit {

class Machine;

// These are made once, when the case is read, and may run many times and on several threads: they capture by value.
// One that cannot do its job (a step that uses a device which `given` lacks) throws a std::runtime_error.
using DeviceAction = std::function<void(Machine&)>;
using DeviceCheck = std::function<void(Machine&, Findings&)>;
// Runs as a step starts, to note how things stand then, and returns the check for the step's end.
using DeviceExpectation = std::function<DeviceCheck(Machine&)>;

// Any of the functions may be null.
struct DeviceKeys {
    std::string_view key;

    DeviceAction (*attach)(const Node&) = nullptr;       // reads the key in `given`
    DeviceAction (*control)(const Node&) = nullptr;      // in a step or an event
    DeviceExpectation (*expect)(const Node&) = nullptr;  // in `expect`

    // The next two are asked about every machine, also one that lacks the device.
    // Every breach of protocol that the device has seen so far. New ones fail the step.
    std::vector<std::string> (*violations)(Machine&) = nullptr;
    // A few lines on what happened last, for the report of a failure.
    std::vector<std::string> (*history)(Machine&) = nullptr;
};

const std::vector<DeviceKeys>& device_keys();

}  // namespace kernalkit
