#include "harness/suite/reports/failure_context.hpp"

#include <fmt/core.h>

#include <numeric>

#include "harness/machine/screen.hpp"
#include "harness/support/paths.hpp"

namespace kernalkit {
namespace {

constexpr Range basic_rom{0xa000, 0xbfff};

// Commodore's KERNAL, or a patched copy. It is an oracle to this project, so reports keep its code out of sight.
bool is_commodores(const Bytes& kernal) {
    static const Bytes stock = [] {
        const auto file = find_stock_rom(StockRom::kernal);
        return file ? load_kernal(*file) : Bytes{};
    }();
    const auto equal =
        std::inner_product(stock.begin(), stock.end(), kernal.begin(), std::size_t{0}, std::plus{}, std::equal_to{});
    return equal > rom_size / 2;
}

std::vector<std::string> screen_lines(const Machine& machine) {
    std::vector<std::string> lines;
    int number = 0;
    for (const std::string& row : screen_rows(machine)) {
        if (!row.empty()) lines.push_back(fmt::format("{:2} |{}", number, row));
        ++number;
    }
    return lines;
}

}  // namespace

const Labels& FailureContext::labels_for(std::uint16_t address) const {
    return address >= kernal_start ? subject_.labels : test_.labels;
}

Testbed::AddressNamer FailureContext::address_namer() const {
    return [context = *this](std::uint16_t address) {
        const std::string label = context.labels_for(address).describe(address);
        return fmt::format("${:04X}{}", address, label.empty() ? "" : " (" + label + ")");
    };
}

std::vector<std::string> FailureContext::instructions(const Testbed& testbed) const {
    const bool hides_kernal = is_commodores(subject_.kernal);
    std::vector<std::string> lines;
    for (const TraceEntry& entry : testbed.last_instructions()) {
        const std::uint16_t address = entry.registers.pc;
        if (!(address >= kernal_start ? hides_kernal : test_.power_on.with_basic && basic_rom.contains(address))) {
            lines.push_back(format_trace(entry, labels_for(address)));
        } else if (constexpr std::string_view hidden = "(Commodore's code)"; lines.empty() || lines.back() != hidden) {
            lines.emplace_back(hidden);
        }
    }
    return lines;
}

std::vector<Outcome::Section> FailureContext::describe(Testbed& testbed) const {
    std::vector<Outcome::Section> sections = {{"last instructions", instructions(testbed)}};
    for (const DeviceKeys& device : device_keys()) {
        if (device.history != nullptr) sections.push_back({std::string(device.key), device.history(testbed.machine())});
    }
    sections.push_back({"screen", screen_lines(testbed.machine())});
    std::erase_if(sections, [](const Outcome::Section& section) { return section.lines.empty(); });
    return sections;
}

}  // namespace kernalkit
