#include "harness/suite/cases/values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "harness/suite/cases/case_text.hpp"

namespace kernalkit {
namespace {

using ByteSpan = std::span<const std::uint8_t>;

constexpr std::size_t most_findings = 20;

std::string format_number(std::int64_t value, Findings::Radix radix) {
    if (radix == Findings::Radix::decimal) return std::to_string(value);
    return fmt::format("${:0{}X}", value, radix == Findings::Radix::byte ? 2 : 4);
}

std::string describe(const Expected& expected, Findings::Radix radix) {
    const Expected any;
    std::vector<std::string> choices;
    choices.reserve(expected.one_of.size());
    for (const std::int64_t choice : expected.one_of) choices.push_back(format_number(choice, radix));

    std::vector<std::string> conditions;
    if (!choices.empty()) conditions.push_back(fmt::to_string(fmt::join(choices, " or ")));
    if (expected.min != any.min) conditions.push_back("at least " + format_number(expected.min, radix));
    if (expected.max != any.max) conditions.push_back("at most " + format_number(expected.max, radix));
    if (expected.other_than) conditions.push_back("not " + format_number(*expected.other_than, radix));
    const std::string masked = expected.mask == any.mask ? "" : " under mask " + format_number(expected.mask, radix);
    return fmt::format("{}{}", fmt::join(conditions, " and "), masked);
}

std::string format_hex(ByteSpan bytes) {
    return bytes.empty() ? "nothing" : fmt::format("{:02X}", fmt::join(bytes, " "));
}
std::string format_quoted(ByteSpan text) { return '"' + format_case_text(text) + '"'; }

struct Excerpting {
    std::size_t before;
    std::size_t length;
    std::string (*format)(ByteSpan);
};

void check_sequence(Findings& findings, std::string_view what, ByteSpan expected, ByteSpan actual, Excerpting style) {
    if (std::ranges::equal(expected, actual)) return;
    if (std::max(expected.size(), actual.size()) <= style.length) {
        findings.mismatch(what, style.format(expected), style.format(actual));
        return;
    }
    const std::size_t difference = std::ranges::mismatch(expected, actual).in1 - expected.begin();
    const std::size_t start = difference - std::min(difference, style.before);
    const auto excerpt = [&](ByteSpan whole) {
        const ByteSpan rest = whole.subspan(start);
        return fmt::format("{}{} ({} bytes in all)", style.format(rest.first(std::min(rest.size(), style.length))),
                           rest.size() > style.length ? " ..." : "", whole.size());
    };
    findings.mismatch(fmt::format("{}, from byte {}", what, start), excerpt(expected), excerpt(actual));
}

}  // namespace

Expected Expected::exactly(std::int64_t value) {
    Expected expected;
    expected.one_of = {value};
    return expected;
}

bool Expected::admits(std::int64_t value) const {
    value &= mask;
    return value >= min && value <= max && value != other_than &&
           (one_of.empty() || std::ranges::count(one_of, value) > 0);
}

Bytes seeded_bytes(std::size_t count, std::uint32_t seed) {
    std::mt19937 generator(seed);
    Bytes bytes(count);
    for (std::uint8_t& byte : bytes) byte = generator() >> 24;
    return bytes;
}

void Findings::add(std::string finding) {
    if (lines_.size() < most_findings) {
        lines_.push_back(std::move(finding));
    } else if (lines_.size() == most_findings) {
        lines_.emplace_back("and more");
    }
}

void Findings::mismatch(std::string_view what, std::string_view expected, std::string_view actual) {
    add(fmt::format("{}: expected {}, got {}", what, expected, actual));
}

void Findings::check(std::string_view what, const Expected& expected, std::int64_t actual, Radix radix) {
    if (!expected.admits(actual)) mismatch(what, describe(expected, radix), format_number(actual, radix));
}

void Findings::check_flag(std::string_view what, bool expected, bool actual) {
    if (expected != actual) mismatch(what, expected ? "true" : "false", actual ? "true" : "false");
}

void Findings::check_bytes(std::string_view what, ByteSpan expected, ByteSpan actual) {
    check_sequence(*this, what, expected, actual, {.before = 0, .length = 12, .format = format_hex});
}

void Findings::check_text(std::string_view what, ByteSpan expected, ByteSpan actual) {
    check_sequence(*this, what, expected, actual, {.before = 16, .length = 80, .format = format_quoted});
}

}  // namespace kernalkit
