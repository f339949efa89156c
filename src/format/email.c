/* E-mail addresses: RFC 5321's Mailbox, to which RFC 6531 adds every non-ASCII character. */
#include "base/utf8.h"
#include "format/characters.h"
#include "format/checks.h"

/* dot-string = atom {"." atom}
 * This and the next return the length of the local part, or 0 if it is malformed. */
static ALWAYS_INLINE size_t dot_string_length(Text text, bool is_international) {
    for (size_t at = 0;; at++) {
        size_t start = at;
        at = skip_set(text, at, SET_ATOM);
        while (is_international && peek(text, at) >= 0x80)
            at = skip_set(text, at + 1, SET_ATOM);
        if (at == start)
            return 0;
        if (peek(text, at) != '.')
            return at;
    }
}

/* quoted-string = '"' {printable but '"' and "\" | "\" printable} '"' */
static size_t quoted_string_length(Text text, bool is_international) {
    for (size_t at = 1; at < text.length; at++) {
        if (text.data[at] == '"')
            return at + 1;
        bool is_escaped = text.data[at] == '\\';
        at += is_escaped;
        uint8_t byte = peek(text, at);
        if (byte >= 0x80 ? is_escaped || !is_international : byte < ' ' || byte > '~')
            break;
    }
    return 0;
}

/* mailbox = (dot-string | quoted-string) "@" (domain | "[" address-literal "]") */
static ALWAYS_INLINE bool is_mailbox(Text text, bool is_international) {
    size_t length = peek(text, 0) == '"' ? quoted_string_length(text, is_international)
                                         : dot_string_length(text, is_international);
    if (!length || peek(text, length) != '@')
        return false;
    Text domain = text_from(text, length + 1);
    if (peek(domain, 0) == '[' && text_ends_with(domain, TEXT("]")))
        return is_address_literal(text_slice(domain, 1, domain.length - 1));
    return is_international ? is_idn_mail_domain(domain) : is_plain_hostname(domain);
}

bool is_email(Text text) {
    return is_mailbox(text, false);
}

bool is_idn_email(Text text) {
    return is_mailbox(text, true) && utf8_valid_length(text) == text.length;
}
