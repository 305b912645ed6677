#include "tests/system/differential/file_leeway.hpp"

#include <algorithm>
#include <initializer_list>

namespace kernalkit {
namespace {

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
    return std::ranges::find(words, word) != words.end();
}

}  // namespace

bool may_differ(const FileStep& step, const std::string& fact, const CallOutcome& on_stock) {
    // Whether the keyboard was scanned before the call ended depends on the clock's phase.
    if (fact == "$C6") return step.stop_held;
    if (fact == "V") return !is_one_of(step.call, {"SETLFS", "SETNAM", "SETMSG", "SETTMO", "READST", "STOP"});
    if (is_one_of(step.call, {"LISTEN", "TALK", "TKSA"})) return is_one_of(fact, {"A", "N", "Z"});
    const bool on_rs232 = on_stock.facts.at("$BA") == "$02" && on_stock.facts.at("carry") == "clear";
    if (on_rs232 && is_one_of(step.call, {"CHKIN", "CHKOUT"})) return is_one_of(fact, {"A", "N", "Z"});
    if (step.call == "SAVE" && on_stock.facts.at("$90") != "$00" && on_stock.facts.at("carry") == "clear") {
        return is_one_of(fact, {"A", "Y", "N", "Z"});  // the drive has refused the file
    }
    if (step.call != "LOAD") return false;
    if (on_stock.facts.at("carry") == "clear") return fact == "A";
    return on_stock.facts.at("A") == "$00" && fact == "Y";
}

void drop_loader_probe(std::vector<std::string>& traffic) {
    const auto probe = std::ranges::find(traffic, "second 15");
    const auto open = std::ranges::find(probe, traffic.end(), "open 0");
    if (open != traffic.end()) traffic.erase(probe, open);
}

void drop_second_offer(std::vector<std::string>& traffic) {
    const auto first = std::ranges::find(traffic, "second 1");
    const auto second = first == traffic.end() ? first : std::find(first + 1, traffic.end(), *first);
    const bool takes_nothing = second != traffic.end() && second + 1 != traffic.end() && second[1] == "unlisten";
    if (takes_nothing && second[-1] == first[-1]) traffic.erase(second - 1, second + 1);
}

}  // namespace kernalkit
