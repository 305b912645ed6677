#include "harness/suite/cases/case_file.hpp"
#include "tests/fuzz/fuzz.hpp"

// It lies among the real ones, so that their includes are found.
void kernalkit::fuzz(const Bytes& input) { parse_case_file(input, "tests/conformance/file/fuzzed.json"); }
