#include "harness/machine/labels.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <sstream>

#include "harness/support/files.hpp"

namespace kernalkit {
namespace {

constexpr int page_size = 0x100;

bool differ_only_in_case(std::string_view one, std::string_view other) {
    return std::ranges::equal(one, other,
                              [](unsigned char a, unsigned char b) { return std::tolower(a) == std::tolower(b); });
}

// "C:ffd2" or "00FFD2".
std::optional<std::uint32_t> parse_address(std::string_view text) {
    if (differ_only_in_case(text.substr(0, 2), "c:")) text.remove_prefix(2);
    std::uint32_t address = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), address, 16);
    if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
    return address;
}

// The linker's own symbols and cheap local labels say little about a place.
bool is_obscure(std::string_view name) { return name.starts_with("__") || name.starts_with('@'); }

}  // namespace

void Labels::load(const std::filesystem::path& file) { parse(read_text_file(file), file.string()); }

void Labels::parse(std::string_view text, const std::string& file_name) {
    constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
    if (text.starts_with(byte_order_mark)) text.remove_prefix(byte_order_mark.size());
    std::istringstream lines{std::string(text)};
    int number = 0;
    for (std::string line; std::getline(lines, line);) {
        ++number;
        std::string command;
        std::string place;
        std::string name;
        std::istringstream(line) >> command >> place >> name;
        if (command.empty() || command.starts_with(';') || command == "break") continue;
        if (name.starts_with('.')) name.erase(0, 1);
        const auto address = parse_address(place);
        if (!differ_only_in_case(command, "al") || !address || name.empty()) {
            throw InputError(fmt::format("{}:{}: expected a label, such as \"al C:ffd2 .CHROUT\"", file_name, number));
        }
        if (*address <= UINT16_MAX) add(name, *address);  // ld65 also lists constants
    }
}

void Labels::add(const std::string& name, std::uint16_t address) {
    addresses_[name] = address;
    if (!is_obscure(name)) names_.try_emplace(address, name);
}

void Labels::add(const Labels& others) {
    names_.insert(others.names_.begin(), others.names_.end());
    addresses_.insert(others.addresses_.begin(), others.addresses_.end());
}

std::optional<std::uint16_t> Labels::address_of(std::string_view name) const {
    if (const auto exact = addresses_.find(name); exact != addresses_.end()) return exact->second;
    for (const auto& [label, address] : addresses_) {
        if (differ_only_in_case(label, name)) return address;
    }
    return std::nullopt;
}

std::optional<std::string> Labels::name_at(std::uint16_t address) const {
    const auto found = names_.find(address);
    if (found == names_.end()) return std::nullopt;
    return found->second;
}

std::string Labels::describe(std::uint16_t address) const {
    const auto after = names_.upper_bound(address);
    if (after == names_.begin()) return "";
    const auto& [start, name] = *std::prev(after);
    if (address == start) return name;
    return address - start < page_size ? fmt::format("{}+{}", name, address - start) : "";
}

Labels labels_beside(const std::filesystem::path& image) {
    Labels labels;
    for (const char* extension : {".labels", ".lbl"}) {
        const auto file = std::filesystem::path(image).replace_extension(extension);
        std::error_code ignored;
        if (std::filesystem::is_regular_file(file, ignored)) labels.load(file);
    }
    return labels;
}

}  // namespace kernalkit
