// Reading and writing the user's files.
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace kernalkit {

using Bytes = std::vector<std::uint8_t>;

// Bad usage or input. The message names the file and the cause; the command prints it and exits with 2.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
    InputError(const std::filesystem::path& file, std::string_view cause);
};

inline constexpr std::size_t default_size_limit = std::size_t{64} << 20;

// Throws InputError if the file is missing, unreadable, or longer than `limit` bytes.
Bytes read_file(const std::filesystem::path& file, std::size_t limit = default_size_limit);
std::string read_text_file(const std::filesystem::path& file, std::size_t limit = default_size_limit);

// Afterwards the file holds either all of the content or, with an InputError, what it held before.
void write_file_atomically(const std::filesystem::path& file, std::span<const std::uint8_t> content);
void write_file_atomically(const std::filesystem::path& file, std::string_view content);

}  // namespace kernalkit
