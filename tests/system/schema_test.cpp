// The JSON Schema agrees with the cases that we ship and show.

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <valijson/adapters/nlohmann_json_adapter.hpp>
#include <valijson/schema_parser.hpp>
#include <valijson/validator.hpp>

#include "harness/suite/cases/case_file.hpp"
#include "harness/suite/runner/judge.hpp"
#include "harness/support/paths.hpp"

using namespace kernalkit;
namespace fs = std::filesystem;

namespace {

nlohmann::json json_of(const std::string& text) {
    return nlohmann::json::parse(text, nullptr, /*allow_exceptions=*/true, /*ignore_comments=*/true);
}

class CaseSchema {
public:
    CaseSchema() {
        const nlohmann::json json = json_of(read_text_file(data_file("cases") / "case.schema.json"));
        valijson::SchemaParser().populateSchema(valijson::adapters::NlohmannJsonAdapter(json), schema_);
    }

    // The first, or nothing.
    std::string complaint(const std::string& text) {
        const nlohmann::json json = json_of(text);
        const valijson::adapters::NlohmannJsonAdapter document(json);
        if (validator_.validate(schema_, document, nullptr)) return "";
        valijson::ValidationResults results;
        validator_.validate(schema_, document, &results);
        std::string place;
        for (const std::string& part : results.begin()->context) place += part;
        return place + ": " + results.begin()->description;
    }

private:
    valijson::Schema schema_;
    valijson::Validator validator_;
};

// The JSON blocks of a page that are whole case files.
std::vector<std::string> examples_in(const fs::path& page) {
    constexpr std::string_view opening = "```json\n";
    const std::string text = read_text_file(page);
    std::vector<std::string> examples;
    for (std::size_t start = text.find(opening); start != std::string::npos; start = text.find(opening, start)) {
        start += opening.size();
        const std::string block = text.substr(start, text.find("```", start) - start);
        if (block.starts_with("{ \"version\"") && block.find("\"steps\"") != std::string::npos)
            examples.push_back(block);
    }
    return examples;
}

}  // namespace

TEST_CASE("every case file fits the schema", "[schema]") {
    CaseSchema schema;
    for (const fs::path& file : find_case_files({"tests/conformance", "examples"})) {
        INFO(file);
        CHECK_THAT(schema.complaint(read_text_file(file)), Catch::Equals(""));
    }
}

TEST_CASE("the schema refuses a misspelt key and a wrong type", "[schema]") {
    CaseSchema schema;
    for (const std::string step : {R"("cal": 1)", R"("expect": { "cary": true })", R"("expect": { "carry": 1 })"}) {
        CHECK_FALSE(
            schema.complaint(R"({ "version": 1, "cases": [ { "name": "n", "steps": [ {)" + step + "} ] } ] }").empty());
    }
}

TEST_CASE("the cases in the manual fit the schema, and pass", "[schema]") {
    CaseSchema schema;
    const Judge judge({load_kernal(data_file("kernal.rom"))});
    std::vector<fs::path> pages(fs::directory_iterator("docs"), {});
    if (fs::exists("README.md")) pages.emplace_back("README.md");
    int examples = 0;
    for (const fs::path& page : pages) {
        if (page.extension() != ".md") continue;
        for (const std::string& example : examples_in(page)) {
            INFO(page << "\n" << example);
            ++examples;
            CHECK_THAT(schema.complaint(example), Catch::Equals(""));
            for (const Case& test : parse_case_file({example.begin(), example.end()}, page)) {
                const Outcome outcome = judge.run(test);
                INFO(Catch::Detail::stringify(outcome.causes));
                CHECK(outcome.verdict != Verdict::failed);
            }
        }
    }
    CHECK(examples >= 3);
}
