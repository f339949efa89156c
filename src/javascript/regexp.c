/* Writes the tree that jsv itself matches, in which flags and POSIX classes have already become
 * plain sets. JavaScript has no atomic group, but it never backtracks into a lookahead, so "(?>X)"
 * is written "(?=(X))\1". */
#include "javascript/regexp.h"

#include "base/utf8.h"
#include "regex/tree.h"

typedef struct RegexpWriter {
    const Tree *tree;
    Buffer *out;
    uint32_t *numbers;           /* of each of the pattern's groups in the output */
    uint32_t captures;           /* so far */
    size_t atomics, lookbehinds; /* how many of each enclose this place */
    const char *obstacle;
} RegexpWriter;

static void put(RegexpWriter *writer, const char *text) {
    buffer_add_string(writer->out, text);
}

static void put_character(RegexpWriter *writer, uint32_t code_point, bool in_class) {
    if (code_point > 0xFFFF || is_surrogate(code_point)) {
        buffer_printf(writer->out, "\\u{%x}", code_point);
    } else if (code_point < ' ' || code_point > '~') {
        buffer_printf(writer->out, "\\u%04x", code_point);
    } else {
        put(writer, strchr(in_class ? "\\[]^-" : "\\[]^$.*+?(){}|", (int)code_point) ? "\\" : "");
        buffer_add_byte(writer->out, (char)code_point);
    }
}

/* A negated class gets a group of its own: with another character right after it, Node 18 does not
 * let it match a character above U+FFFF. */
static void put_set(RegexpWriter *writer, const CharSet *set) {
    const CharSets *sets = &writer->tree->sets;
    put(writer, set->negated ? "(?:[^" : "[");
    for (size_t i = 0; i < set->range_count; i++) {
        CharRange range = sets->ranges.items[set->first_range + i];
        put_character(writer, range.first, true);
        if (range.last > range.first) {
            put(writer, "-");
            put_character(writer, range.last, true);
        }
    }
    charset_write_properties(writer->out, sets, set);
    put(writer, set->negated ? "])" : "]");
}

static void put_term(RegexpWriter *writer, const Term *term);

static void put_branches(RegexpWriter *writer, const char *opening, const Term *group,
                         const char *closing) {
    put(writer, opening);
    for (const Term *branch = group->child; branch; branch = branch->next) {
        put_term(writer, branch);
        put(writer, branch->next ? "|" : "");
    }
    put(writer, closing);
}

static void put_repeat(RegexpWriter *writer, const Term *repeat) {
    /* ECMA-262 undoes a round that matched nothing, so its first match may differ from PCRE2's. */
    if (writer->atomics && repeat->max > repeat->min && term_may_be_empty(repeat->child))
        writer->obstacle = "an atomic repeat of something that can be empty";
    bool is_lookahead = repeat->child->kind == TERM_LOOKAHEAD;
    put(writer, is_lookahead ? "(?:" : "");
    put_term(writer, repeat->child);
    put(writer, is_lookahead ? ")" : "");
    if (repeat->max == UNBOUNDED && repeat->min <= 1)
        put(writer, repeat->min ? "+" : "*");
    else if (repeat->max == UNBOUNDED)
        buffer_printf(writer->out, "{%u,}", repeat->min);
    else
        buffer_printf(writer->out, "{%u,%u}", repeat->min, repeat->max);
    put(writer, repeat->lazy ? "?" : "");
}

static void put_atomic(RegexpWriter *writer, const Term *group) {
    if (writer->lookbehinds)
        writer->obstacle = "an atomic group in a lookbehind";
    uint32_t number = ++writer->captures;
    writer->atomics++;
    put_branches(writer, "(?:(?=(", group, "))");
    writer->atomics--;
    buffer_printf(writer->out, "\\%u)", number);
}

static void put_term(RegexpWriter *writer, const Term *term) {
    switch (term->kind) {
    case TERM_CHARACTER: put_character(writer, term->value, false); break;
    case TERM_SET: put_set(writer, &writer->tree->sets.list.items[term->value]); break;
    case TERM_REFERENCE:
        if (term->any_case)
            writer->obstacle = "a back-reference that ignores case";
        buffer_printf(writer->out, "(?:\\%u)", writer->numbers[term->value]);
        break;
    case TERM_START: put(writer, "^"); break;
    case TERM_END: put(writer, "$"); break;
    case TERM_LINE_START: put(writer, "(?:^|(?<=\\n))"); break;
    case TERM_LINE_END: put(writer, "(?=\\n|$)"); break;
    case TERM_BOUNDARY: put(writer, term->negated ? "\\B" : "\\b"); break;
    case TERM_REPEAT: put_repeat(writer, term); break;
    case TERM_ATOMIC: put_atomic(writer, term); break;
    case TERM_GROUP:
        if (term->value)
            writer->numbers[term->value] = ++writer->captures;
        put_branches(writer, term->value ? "(" : "(?:", term, ")");
        break;
    case TERM_LOOKAHEAD: put_branches(writer, term->negated ? "(?!" : "(?=", term, ")"); break;
    case TERM_LOOKBEHIND:
        writer->lookbehinds++;
        put_branches(writer, term->negated ? "(?<!" : "(?<=", term, ")");
        writer->lookbehinds--;
        break;
    case TERM_BRANCH:
        for (const Term *child = term->child; child; child = child->next)
            put_term(writer, child);
    }
}

const char *js_add_regexp(Buffer *out, const Regex *regex) {
    Arena arena = {0};
    Tree tree;
    regex_parse(regex, &arena, &tree);
    RegexpWriter writer = {.tree = &tree,
                           .out = out,
                           .numbers = ARENA_ARRAY(&arena, uint32_t, (size_t)tree.group_count + 1)};
    /* A reference may come before its group, whose number only a first pass finds. */
    size_t start = out->length;
    for (int pass = 0; pass < 2; pass++) {
        out->length = start;
        writer.captures = 0;
        put_branches(&writer, "", tree.root, "");
    }
    charsets_free(&tree.sets);
    arena_free(&arena);
    return writer.obstacle;
}
