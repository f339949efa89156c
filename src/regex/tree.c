/* Small questions about a parsed pattern. */
#include "regex/tree.h"

#include "base/utf8.h"

#include <stdio.h>

void tree_report(const Tree *tree, size_t offset, const char *message, RegexError *error) {
    Text before = text_slice(tree->source, 0, offset);
    *error = (RegexError){.offset = utf8_count(before)};
    /* A pair of surrogates was one character when the user wrote it. */
    for (size_t at = 0; at + 6 <= before.length; at++) {
        const uint8_t *bytes = (const uint8_t *)before.data + at;
        if (bytes[0] == 0xED && bytes[1] >> 4 == 0xA && bytes[3] == 0xED && bytes[4] >> 4 == 0xB)
            error->offset--;
    }
    snprintf(error->message, sizeof error->message, "%s", message);
}

bool term_is_anchored(const Term *term) {
    if (term->kind == TERM_BRANCH)
        return term->child && term_is_anchored(term->child);
    if (term->kind != TERM_GROUP)
        return term->kind == TERM_START;
    for (const Term *branch = term->child; branch; branch = branch->next)
        if (!term_is_anchored(branch))
            return false;
    return true;
}

bool term_may_be_empty(const Term *term) {
    if (term->kind == TERM_REPEAT)
        return !term->min || term_may_be_empty(term->child);
    bool has_branches = term->kind == TERM_GROUP || term->kind == TERM_ATOMIC;
    if (!has_branches && term->kind != TERM_BRANCH)
        return term->kind != TERM_CHARACTER && term->kind != TERM_SET;
    for (const Term *child = term->child; child; child = child->next)
        if (term_may_be_empty(child) == has_branches)
            return has_branches;
    return !has_branches;
}

bool term_matches_empty_at(const Term *term, TermKind anchor) {
    if (term->kind == TERM_REPEAT)
        return term->min == 0 || term_matches_empty_at(term->child, anchor);
    if (term->kind != TERM_GROUP && term->kind != TERM_BRANCH)
        return term->kind == anchor;
    /* One branch that does settles a group, and one term that does not settles a branch. */
    bool settling = term->kind == TERM_GROUP;
    for (const Term *child = term->child; child; child = child->next)
        if (term_matches_empty_at(child, anchor) == settling)
            return settling;
    return !settling;
}

void add_code_units(Buffer *out, Text text) {
    for (size_t at = 0; at < text.length; at++) {
        uint32_t code_point;
        if ((uint8_t)text.data[at] >= 0xF0 && utf8_decode(text_from(text, at), &code_point)) {
            buffer_add_code_point(out, high_surrogate(code_point));
            buffer_add_code_point(out, low_surrogate(code_point));
            at += UTF8_LONGEST - 1;
        } else {
            buffer_add_byte(out, text.data[at]);
        }
    }
}
