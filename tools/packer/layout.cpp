#include "tools/packer/layout.hpp"

#include <charconv>
#include <sstream>

#include <fmt/core.h>

#include "harness/support/rom_file.hpp"

namespace kernalkit {
namespace {

// Returns 0 for anything but an address in the ROM.
int rom_address(std::string_view word) {
    unsigned address = 0;
    const char* end = word.data() + word.size();
    const bool parsed = word.size() == 5 && word[0] == '$' && std::from_chars(&word[1], end, address, 16).ptr == end;
    return parsed && address >= kernal_start ? static_cast<int>(address) : 0;
}

}  // namespace

std::vector<Pin> parse_layout(const std::string& text, const std::string& file) {
    std::vector<Pin> pins;
    std::istringstream lines(text);
    std::string module;
    int number = 0;
    for (std::string line; std::getline(lines, line);) {
        ++number;
        const auto fail = [&](std::string_view cause) { throw InputError(fmt::format("{}:{}", file, number), cause); };
        std::istringstream words(line);
        std::string first;
        if (!(words >> first) || first.front() == '#') continue;
        if (first.front() == '[' && first.back() == ']') {
            module = first.substr(1, first.size() - 2);
            continue;
        }
        Pin pin{rom_address(first), "", "", module, "", number};
        if (pin.address == 0) fail("a pin starts with an address from $E000 to $FFFF");
        words >> pin.symbol >> pin.images >> std::ws;
        std::getline(words, pin.purpose, '\r');
        if (!pin.is_in("default") && !pin.is_in("disk")) fail("the third column must be both, default or disk");
        if (pin.purpose.empty()) fail("say what a program finds at this address");
        pins.push_back(pin);
    }
    return pins;
}

}  // namespace kernalkit
