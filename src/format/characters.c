/* Each set is stated as its RFC states it, and the compiler works out the table. */
#include "format/characters.h"

#define WITHIN(c, first, last) ((unsigned)((c) - (first)) <= (last) - (first))
#define DIGIT(c) WITHIN(c, '0', '9')
#define HEX(c) (DIGIT(c) || WITHIN(c, 'a', 'f') || WITHIN(c, 'A', 'F'))
#define ALPHANUMERIC(c) (DIGIT(c) || WITHIN(c, 'a', 'z') || WITHIN(c, 'A', 'Z'))
#define VISIBLE(c) WITHIN(c, '!', '~')

/* RFC 5322 */
#define SPECIAL(c)                                                                        \
    ((c) == '(' || (c) == ')' || (c) == '<' || (c) == '>' || (c) == '[' || (c) == ']' ||  \
     (c) == ':' || (c) == ';' || (c) == '@' || (c) == '\\' || (c) == ',' || (c) == '.' || \
     (c) == '"')

/* RFC 3986 */
#define SCHEME(c) (ALPHANUMERIC(c) || (c) == '+' || (c) == '-' || (c) == '.')
#define UNRESERVED(c) (ALPHANUMERIC(c) || (c) == '-' || (c) == '.' || (c) == '_' || (c) == '~')
#define SUB_DELIMITER(c) \
    ((c) == '!' || (c) == '$' || WITHIN(c, '&', ',') || (c) == ';' || (c) == '=')
#define HOST(c) (UNRESERVED(c) || SUB_DELIMITER(c))
#define PATH(c) (HOST(c) || (c) == ':' || (c) == '@' || (c) == '/')

/* RFC 6570, with the erratum that allows an apostrophe */
#define LITERAL(c) (PATH(c) || (c) == '?' || (c) == '#' || (c) == '[' || (c) == ']')
#define OPERATOR(c)                                                                      \
    ((c) == '+' || (c) == '#' || (c) == '.' || (c) == '/' || (c) == ';' || (c) == '?' || \
     (c) == '&' || (c) == '=' || (c) == ',' || (c) == '!' || (c) == '@' || (c) == '|')

// clang-format off
#define SETS(c) (                                         \
    SET_DIGIT         * DIGIT(c) |                        \
    SET_HEX           * HEX(c) |                          \
    SET_LABEL         * (ALPHANUMERIC(c) || (c) == '-') | \
    SET_ATOM          * (VISIBLE(c) && !SPECIAL(c)) |     \
    SET_SCHEME        * SCHEME(c) |                       \
    SET_HOST          * HOST(c) |                         \
    SET_USER          * (HOST(c) || (c) == ':') |         \
    SET_FIRST_SEGMENT * (HOST(c) || (c) == '@') |         \
    SET_PATH          * PATH(c) |                         \
    SET_QUERY         * (PATH(c) || (c) == '?') |         \
    SET_LITERAL       * LITERAL(c) |                      \
    SET_VARIABLE      * (ALPHANUMERIC(c) || (c) == '_') | \
    SET_OPERATOR      * OPERATOR(c))
// clang-format on

#define FOUR(c) SETS(c), SETS((c) + 1), SETS((c) + 2), SETS((c) + 3)
#define SIXTEEN(c) FOUR(c), FOUR((c) + 4), FOUR((c) + 8), FOUR((c) + 12)

const uint16_t CHARACTER_SETS[256] = {
    [0x20] = SIXTEEN(0x20), SIXTEEN(0x30), SIXTEEN(0x40),
    SIXTEEN(0x50),          SIXTEEN(0x60), SIXTEEN(0x70),
};
