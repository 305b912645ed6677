#include "harness/suite/devices/device_keys.hpp"

namespace kernalkit {

DeviceKeys drive_keys();
DeviceKeys printer_keys();
DeviceKeys bus_keys();
DeviceKeys bus_line_keys();
DeviceKeys modem_keys();
DeviceKeys tape_keys();

const std::vector<DeviceKeys>& device_keys() {
    static const std::vector<DeviceKeys> all = {
        drive_keys(), printer_keys(), bus_keys(), bus_line_keys(), modem_keys(), tape_keys(),
    };
    return all;
}

}  // namespace kernalkit
