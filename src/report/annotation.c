#include "report/annotation.h"

#include "base/quote.h"
#include "document/writer.h"

/* A key and decoded content have no location of their own to annotate. */
bool annotations_count(const Finding *finding) {
    return finding->valid && (finding->rule || (finding->descent != DESCENT_KEY &&
                                                finding->descent != DESCENT_CONTENT));
}

bool annotation_exists(const Finding *finding) {
    if (!finding->rule)
        return false;
    switch (finding->rule->kind) {
    case RULE_ANNOTATION:
    case RULE_PROPERTIES:
    case RULE_PATTERN_PROPERTIES:
    case RULE_ADDITIONAL_PROPERTIES:
    case RULE_UNEVALUATED_PROPERTIES: return true;
    case RULE_PREFIX_ITEMS:
    case RULE_ITEMS:
    case RULE_UNEVALUATED_ITEMS: return finding->first_child != NULL;
    case RULE_CONTAINS: return finding->rule->contains->evaluates;
    default: return false;
    }
}

/* The names or indexes that passed. A member that matches several patterns is named once. */
static void add_children(Secrets *secrets, Buffer *out, const Finding *finding) {
    const Value *last = NULL;
    buffer_add_byte(out, '[');
    FOR_FINDINGS (child, finding) {
        if (!child->valid || child->instance == last)
            continue;
        if (last)
            buffer_add_byte(out, ',');
        if (child->descent == DESCENT_ITEM)
            buffer_add_unsigned(out, child->index);
        else
            buffer_add_quoted(
                out,
                secrets_hide_key(secrets, finding, child->key) ? TEXT("*") : value_text(child->key),
                SIZE_MAX);
        last = child->instance;
    }
    buffer_add_byte(out, ']');
}

void annotation_add_member(RenderContext *render, Buffer *out, const Finding *finding) {
    const Rule *rule = finding->rule;
    buffer_add(out, TEXT(",\"annotation\":"));
    if (rule->kind == RULE_ANNOTATION)
        json_write(out, rule_operand(rule));
    else if (rule->kind == RULE_PREFIX_ITEMS && rule->branch_count < finding->instance->length)
        buffer_add_unsigned(out, rule->branch_count - 1);
    else if (finding->instance->kind == KIND_ARRAY && rule->kind != RULE_CONTAINS)
        buffer_add(out, TEXT("true"));
    else
        add_children(&render->secrets, out, finding);
}

void annotations_add_units(RenderContext *render, Buffer *out, const Finding *finding) {
    if (!annotations_count(finding))
        return;
    if (annotation_exists(finding)) {
        buffer_add(out, TEXT(",{\"valid\":true,\"keyword\":"));
        buffer_add_quoted(out, finding_keyword(finding), SIZE_MAX);
        buffer_add_byte(out, ',');
        render_add_locations(render, out, finding);
        annotation_add_member(render, out, finding);
        buffer_add_byte(out, '}');
    }
    FOR_FINDINGS (child, finding)
        annotations_add_units(render, out, child);
}
