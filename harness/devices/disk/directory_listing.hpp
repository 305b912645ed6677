#pragma once

#include <string_view>

#include "harness/devices/disk/disk_image.hpp"

namespace kernalkit {

// The BASIC program that a 1541 makes for LOAD"$". `request` is the whole name, as in "$0:A*,B*=P". Throws DosStatus.
Bytes directory_listing(const DiskImage& disk, std::string_view request);

}  // namespace kernalkit
