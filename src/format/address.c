/* IP addresses, as URIs (RFC 3986) and as e-mail (RFC 5321) write them. The two differ a little:
 * e-mail allows leading zeros in a dotted quad, and its "::" stands for at least two groups. */
#include "format/characters.h"
#include "format/checks.h"

enum { IPV6_GROUPS = 8 };

/* dotted-quad = octet "." octet "." octet "." octet */
static bool is_dotted_quad(Text text, bool is_mail) {
    size_t at = 0;
    for (int octet = 0; octet < 4; octet++) {
        if (octet > 0 && peek(text, at++) != '.')
            return false;
        size_t start = at;
        int value = 0;
        for (; at < start + 3 && ascii_is_digit(peek(text, at)); at++)
            value = value * 10 + (text.data[at] - '0');
        if (at == start || value > 255 || (!is_mail && at > start + 1 && text.data[start] == '0'))
            return false;
    }
    return at == text.length;
}

/* ipv6 = [groups] ["::" [groups]]
 * groups = 1 to 4 hex {":" 1 to 4 hex}, where a dotted quad may stand for the very last two */
static bool is_colon_hex(Text text, bool is_mail) {
    bool has_gap = text_starts_with(text, TEXT("::"));
    size_t at = has_gap ? 2 : 0, groups = 0;
    while (at < text.length) {
        size_t end = skip_set(text, at, SET_HEX);
        if (peek(text, end) == '.' && is_dotted_quad(text_from(text, at), is_mail)) {
            groups += 2;
            break;
        }
        if (end == at || end - at > 4 || ++groups > IPV6_GROUPS)
            return false;
        if (end == text.length)
            break;
        if (text.data[end] != ':' || end + 1 == text.length)
            return false;
        at = end + 1;
        if (!has_gap && text.data[at] == ':') {
            has_gap = true;
            at++;
        }
    }
    return has_gap ? groups + is_mail < IPV6_GROUPS : groups == IPV6_GROUPS;
}

bool is_ipv4(Text text) {
    return is_dotted_quad(text, false);
}

bool is_ipv6(Text text) {
    return is_colon_hex(text, false);
}

/* address-literal = dotted-quad | tag ":" address, and "IPv6" is the only registered tag */
bool is_address_literal(Text text) {
    Text tag = TEXT("IPv6:");
    if (text.length > tag.length && text_equal_ignoring_case(text_slice(text, 0, tag.length), tag))
        return is_colon_hex(text_from(text, tag.length), true);
    return is_dotted_quad(text, true);
}
