#include "harness/suite/device_keys.hpp"

namespace kernalkit {

const std::vector<DeviceKeys>& device_keys() {
    static const std::vector<DeviceKeys> all = {};
    return all;
}

}  // namespace kernalkit
