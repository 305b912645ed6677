// rom-layout.cfg: the list of pinned addresses.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace kernalkit {

struct Pin {
    int address = 0;
    std::string symbol;
    std::string images;  // "both", "default" or "disk"
    std::string module;
    std::string purpose;
    int line = 0;

    [[nodiscard]] bool is_in(std::string_view image) const { return images == "both" || images == image; }
};

// Throws InputError, naming `file` and the line.
std::vector<Pin> parse_layout(const std::string& text, const std::string& file);

}  // namespace kernalkit
