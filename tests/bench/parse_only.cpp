// The limit to measure against: simdjson parses a file and validates nothing. NDJSON goes through
// one small reused buffer, which is the fastest way to feed it.
#include <simdjson.h>

#include <cstring>
#include <fcntl.h>
#include <string_view>
#include <unistd.h>
#include <vector>

static bool parse_lines(simdjson::dom::parser &parser, const char *path) {
    size_t room = 1 << 18, held = 0;
    std::vector<char> buffer(room + simdjson::SIMDJSON_PADDING);
    int file = open(path, O_RDONLY);
    ssize_t got;
    while ((got = read(file, buffer.data() + held, room - held)) > 0) {
        std::string_view rest(buffer.data(), held + got);
        for (size_t end; (end = rest.find('\n')) != rest.npos; rest.remove_prefix(end + 1))
            if (parser.parse(rest.data(), end, false).error())
                return false;
        held = rest.size();
        memmove(buffer.data(), rest.data(), held);
        if (held == room)
            buffer.resize((room *= 2) + simdjson::SIMDJSON_PADDING);
    }
    return got == 0 && held == 0;
}

int main(int count, char **arguments) {
    if (count != 2)
        return 2;
    simdjson::dom::parser parser;
    if (strstr(arguments[1], ".jsonl"))
        return !parse_lines(parser, arguments[1]);
    return parser.load(arguments[1]).error() != simdjson::SUCCESS;
}
