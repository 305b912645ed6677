// kernalkit test: runs cases on a KERNAL image.

#include <fmt/core.h>

#include <chrono>

#include "harness/suite/parallel.hpp"
#include "harness/suite/reports.hpp"
#include "tools/commands.hpp"
#include "tools/judging/progress.hpp"
#include "tools/judging/suite_options.hpp"

namespace kernalkit {
namespace {

// After so many failures, the instructions and screens of further ones would only bury the causes.
constexpr std::size_t failures_in_full = 5;

struct Settings : SuiteOptions {
    std::string shard = "1/1";
    std::string junit;
    std::string json;
    bool verbose = false;
    bool brief = false;
};

std::vector<Result> run_cases(const Judge& judge, const std::vector<Case>& cases, const Settings& settings,
                              Tally& tally) {
    std::vector<Result> results(cases.size());
    Progress progress(cases.size());
    const auto run = [&](std::size_t index) {
        const auto start = std::chrono::steady_clock::now();
        Outcome outcome = judge.run(cases[index]);
        const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
        results[index] = {&cases[index], std::move(outcome), seconds.count()};
    };
    const auto report = [&](std::size_t index) {
        const Verdict verdict = results[index].outcome.verdict;
        tally.count(verdict);
        const bool in_full = settings.verbose || (!settings.brief && tally.failed <= failures_in_full);
        if (verdict == Verdict::failed || settings.verbose || (verdict == Verdict::skipped && !settings.brief)) {
            progress.print(format_result(results[index], in_full));
        }
        progress.advance(tally.summary());
    };
    run_in_parallel(cases.size(), settings.jobs, run, report);
    return results;
}

int test(const Settings& settings) {
    const Judge judge(settings.subject());
    const std::vector<Case> cases = settings.cases(parse_shard(settings.shard));
    Tally tally;
    const std::vector<Result> results = run_cases(judge, cases, settings, tally);
    fmt::print("{}\n", tally.summary());

    const std::string rom_name = settings.rom_file().string();
    if (!settings.junit.empty()) write_file_atomically(settings.junit, format_junit(results, rom_name));
    if (!settings.json.empty()) write_file_atomically(settings.json, format_json(results, rom_name));
    return tally.failed == 0 ? exit_good : exit_failed;
}

}  // namespace

void add_test_command(Command parent) {
    Command command = parent.subcommand("test", "Judge a KERNAL image by cases written in JSON");
    Settings& settings = command.action(test);
    settings.add_to(command);
    command.option("--shard", settings.shard, "Take only the Ith of N even shares of the cases").value_name("I/N");
    command.option("--junit", settings.junit, "Write a JUnit report").value_name("FILE");
    command.option("--json", settings.json, "Write a JSON report").value_name("FILE");
    command.flag("-v,--verbose", settings.verbose, "List every case, and show every failure in full");
    command.flag("--brief", settings.brief, "Show only the causes of failures, and no skipped cases");
    command.footer(
        "Examples:\n"
        "  kernalkit test --rom my.rom --level stock    is my KERNAL a drop-in?\n"
        "  kernalkit test --entry CHKIN --verbose\n"
        "  kernalkit test my-cases/ --junit report.xml");
}

}  // namespace kernalkit
