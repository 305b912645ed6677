#include "harness/support/files.hpp"

#include <unistd.h>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include <fmt/core.h>

namespace kernalkit {
namespace {

namespace fs = std::filesystem;

struct Closer {
    void operator()(std::FILE* stream) const { std::fclose(stream); }
};
using Stream = std::unique_ptr<std::FILE, Closer>;

[[noreturn]] void fail(const fs::path& file, std::string_view action, int error = errno) {
    throw InputError(file, fmt::format("cannot {}: {}", action, std::strerror(error)));
}

bool write_all(std::FILE* stream, std::span<const std::uint8_t> content) {
    return (content.empty() || std::fwrite(content.data(), content.size(), 1, stream) == 1) && std::fflush(stream) == 0;
}

}  // namespace

InputError::InputError(const fs::path& file, std::string_view cause)
    : std::runtime_error(fmt::format("{}: {}", file.string(), cause)) {}

Bytes read_file(const fs::path& file, std::size_t limit) {
    const Stream stream(std::fopen(file.c_str(), "rb"));
    if (!stream) fail(file, "read");
    Bytes content;
    std::array<std::uint8_t, 65536> chunk{};
    while (const std::size_t count = std::fread(chunk.data(), 1, chunk.size(), stream.get())) {
        if (content.size() + count > limit) {
            throw InputError(file, fmt::format("larger than the limit of {} bytes", limit));
        }
        content.insert(content.end(), chunk.begin(), chunk.begin() + count);
    }
    if (std::ferror(stream.get())) fail(file, "read");
    return content;
}

std::string read_text_file(const fs::path& file, std::size_t limit) {
    const Bytes content = read_file(file, limit);
    return {content.begin(), content.end()};
}

void write_file_atomically(const fs::path& file, std::span<const std::uint8_t> content) {
    std::error_code ignored;
    const fs::file_status before = fs::status(file, ignored);
    if (fs::exists(before) && !fs::is_regular_file(before)) {  // a pipe or a terminal must not be replaced
        const Stream stream(std::fopen(file.c_str(), "wb"));
        if (!stream || !write_all(stream.get(), content)) fail(file, "write");
        return;
    }
    if (fs::exists(before) && access(file.c_str(), W_OK) != 0) fail(file, "write");

    const fs::path target = fs::exists(before) ? fs::canonical(file) : file;  // through a link, not over it
    const fs::path draft = fmt::format("{}.{}.part", target.string(), getpid());
    const Stream stream(std::fopen(draft.c_str(), "wbx"));
    if (!stream) fail(file, "write");
    if (fs::exists(before)) fs::permissions(draft, before.permissions(), ignored);
    if (!write_all(stream.get(), content) || fsync(fileno(stream.get())) != 0 ||
        std::rename(draft.c_str(), target.c_str()) != 0) {
        const int error = errno;
        fs::remove(draft, ignored);
        fail(file, "write", error);
    }
}

void write_file_atomically(const fs::path& file, std::string_view content) {
    write_file_atomically(file, {reinterpret_cast<const std::uint8_t*>(content.data()), content.size()});
}

}  // namespace kernalkit
