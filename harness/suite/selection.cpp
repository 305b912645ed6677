#include "harness/suite/selection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <set>

#include "harness/suite/unicode.hpp"

namespace kernalkit {
namespace {

// 0 for what is no number.
std::size_t whole_number(std::string_view text) {
    std::size_t value = 0;
    const char* end = text.data() + text.size();
    return std::from_chars(text.data(), end, value).ptr == end ? value : 0;
}

void require_cases_for(std::string_view entry, const std::vector<Case>& cases) {
    std::set<std::string> known;
    for (const Case& test : cases) {
        if (same_name(test.entry, entry)) return;
        if (!test.entry.empty()) known.insert(test.entry);
    }
    throw InputError(printable(fmt::format("no case has the entry {}; these have: {}", entry, fmt::join(known, " "))));
}

}  // namespace

Shard parse_shard(std::string_view text) {
    const std::size_t slash = text.find('/');
    const Shard shard{whole_number(text.substr(0, slash)), whole_number(text.substr(slash + 1))};
    if (slash == std::string_view::npos || shard.index == 0 || shard.index > shard.count) {
        throw InputError(fmt::format("--shard {}: expected I/N with I from 1 to N, such as 2/4", printable(text)));
    }
    return shard;
}

std::vector<Case> select_cases(std::vector<Case> cases, const Selection& selection) {
    for (const std::string& entry : selection.entries) require_cases_for(entry, cases);
    const std::string name_part = lower_case(selection.name_part);
    const std::size_t found = cases.size();
    std::erase_if(cases, [&](const Case& test) {
        const auto is_its_entry = [&](const std::string& entry) { return same_name(entry, test.entry); };
        const bool has_entry = selection.entries.empty() || std::ranges::any_of(selection.entries, is_its_entry);
        return test.level > selection.level || !has_entry || lower_case(test.name).find(name_part) == std::string::npos;
    });
    if (cases.empty()) throw InputError(fmt::format("there is no case to run: {} found, none selected", found));

    // Neighbours cost about the same, so dealing them out in turn makes the shards even.
    std::vector<Case> dealt;
    for (std::size_t index = 0; index < cases.size(); ++index) {
        if (index % selection.shard.count == selection.shard.index - 1) dealt.push_back(std::move(cases[index]));
    }
    return dealt;
}

}  // namespace kernalkit
