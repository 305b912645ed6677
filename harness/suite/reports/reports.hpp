// The results of a run, for people and for programs. Whatever a case file says stays text in all of them.
#pragma once

#include <string>
#include <vector>

#include "harness/suite/runner/judge.hpp"

namespace kernalkit {

struct Result {
    const Case* test = nullptr;
    Outcome outcome;
    double seconds = 0;  // of the host
};

struct Tally {
    std::size_t passed = 0;
    std::size_t failed = 0;
    std::size_t skipped = 0;

    void count(Verdict verdict);
    std::string summary() const;  // "3 passed, 1 failed, 0 skipped"
};

// For each reason to skip cases, a line, and with `by_name` a line for each of those cases.
std::string format_skipped(const Judge& judge, const std::vector<Case>& cases, bool by_name);

// One line for a case that passed or was skipped. For a failure, its causes too, and then any context.
std::string format_result(const Result& result, bool with_context);

std::string format_junit(const std::vector<Result>& results, const std::string& rom_name);
std::string format_json(const std::vector<Result>& results, const std::string& rom_name);

}  // namespace kernalkit
