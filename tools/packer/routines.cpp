#include "tools/packer/routines.hpp"

#include <sstream>

#include <fmt/core.h>

#include "harness/support/files.hpp"

namespace kernalkit {
namespace {

bool read_fact(const std::string& kind, std::istream& words, Routine& routine) {
    if (kind == "size") {
        words >> routine.size;
    } else if (kind == "falls_into") {
        words >> routine.falls_into;
    } else if (kind == "entry" || kind == "branch") {
        Routine::Label& label = (kind == "entry" ? routine.entries : routine.branches).emplace_back();
        words >> label.name >> label.offset;
    } else if (kind == "same_page") {
        Routine::Span& span = routine.same_page.emplace_back();
        words >> span.first >> span.last;
    } else {
        return false;
    }
    return !words.fail();
}

}  // namespace

std::vector<Routine> parse_routines(const std::string& facts, const std::string& module, const std::string& file) {
    std::vector<Routine> routines;
    std::istringstream lines(facts);
    int number = 0;
    for (std::string line; std::getline(lines, line);) {
        ++number;
        std::istringstream words(line);
        std::string kind;
        if (!(words >> kind)) continue;
        if (kind == "routine") {
            words >> routines.emplace_back().name;
            routines.back().module = module;
        } else if (routines.empty() || !read_fact(kind, words, routines.back())) {
            throw InputError(fmt::format("{}:{}", file, number), fmt::format("not a fact about a routine: {}", line));
        }
    }
    return routines;
}

}  // namespace kernalkit
