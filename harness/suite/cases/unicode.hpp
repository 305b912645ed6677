// Text from users' files: decoding it, comparing names, and showing it safely.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "harness/support/files.hpp"

namespace kernalkit {

// The text of a file in UTF-8 or UTF-16, as UTF-8 with no byte-order mark and with LF line ends.
std::string decode_text_file(const Bytes& contents, const std::filesystem::path& file);

// Valid UTF-8 that cannot act on a terminal or break XML: control codes and stray bytes are spelt out, as \x1b.
std::string printable(std::string_view text);

std::string lower_case(std::string_view text);
bool same_name(std::string_view one, std::string_view other);
std::string_view trimmed(std::string_view text);

}  // namespace kernalkit
