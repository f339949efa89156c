/* JSON Pointers, URIs and positions, worked out from a finding and its ancestors. */
#include "fault/location.h"

#include "base/pointer.h"
#include "base/quote.h"
#include "fault/applied.h"
#include "fault/phrase.h"

typedef struct PointerWriter {
    Buffer *out;
    const Finding *base;
    const Secrets *secrets; /* NULL to show every key */
    size_t limit;
} PointerWriter;

static void add_name(const PointerWriter *writer, const Finding *object, const Value *key) {
    if (writer->secrets && secrets_hide_key(writer->secrets, object, key)) {
        buffer_add(writer->out, TEXT("/*"));
        return;
    }
    pointer_add_name(writer->out, text_shortened(value_text(key), writer->limit));
    if (writer->limit < key->length)
        buffer_add(writer->out, TEXT("..."));
}

/* Returns false once it has met decoded content. */
static bool add_steps(const PointerWriter *writer, const Finding *finding) {
    finding = finding_entry(finding);
    if (!finding->parent || (writer->base && finding->instance == writer->base->instance))
        return true;
    if (!add_steps(writer, finding->parent) || finding->descent == DESCENT_CONTENT)
        return false;
    if (finding->descent == DESCENT_ITEM && writer->secrets &&
        writer->secrets->hiding == HIDE_VARYING)
        buffer_add(writer->out, TEXT("/*"));
    else if (finding->descent == DESCENT_ITEM)
        pointer_add_index(writer->out, finding->index);
    else
        add_name(writer, finding->parent, finding->key);
    return true;
}

static void add_pointer(const PointerWriter *writer, const Finding *finding, const Value *key) {
    if (add_steps(writer, finding) && key)
        add_name(writer, finding, key);
}

void location_add_fault(Buffer *out, const Fault *fault, const Finding *base, size_t limit) {
    location_add_shown_from(out, fault, base, NULL, limit);
}

void location_add_shown(Buffer *out, const Finding *finding, const Value *key,
                        const Secrets *secrets, size_t limit) {
    add_pointer(&(PointerWriter){out, NULL, secrets, limit}, finding, key);
}

void location_add_shown_from(Buffer *out, const Fault *fault, const Finding *base,
                             const Secrets *secrets, size_t limit) {
    add_pointer(&(PointerWriter){out, base, secrets, limit}, fault->site, fault->key);
}

/* The key that a rule's finding blames. NULL for a schema's finding, and for `false`. */
static const Value *keyword_of(const Finding *finding) {
    if (!finding->rule)
        return NULL;
    return finding->keyword ? finding->keyword : finding->rule->keyword;
}

/* Of a rule that lists its subschemas, and may list other things among them. */
static size_t branch_index(const Finding *finding) {
    const Rule *rule = finding->parent->rule;
    if (rule->kind != RULE_TYPE)
        return (size_t)(finding->branch - rule->branches);
    size_t index = 0;
    FOR_ITEMS (item, rule_operand(rule))
        index += item < finding->schema->value;
    return index;
}

/* The step from a rule to one of its subschemas. The rule's finding may blame a keyword beside
 * the one that holds it, as `contains` does. */
static void add_branch(Buffer *out, const Finding *finding) {
    const Rule *rule = finding->parent->rule;
    bool is_content = rule->kind == RULE_CONTENT;
    pointer_add_name(out, value_text(is_content ? rule->content->schema : rule->keyword));
    if (finding->branch->name)
        pointer_add_name(out, value_text(finding->branch->name));
    else if (!is_content && rule_operand(rule)->kind == KIND_ARRAY)
        pointer_add_index(out, branch_index(finding));
}

void location_add_keyword(Buffer *out, const Finding *finding) {
    if (!finding->parent)
        return;
    location_add_keyword(out, finding->rule ? finding->parent : finding->parent->parent);
    if (!finding->rule)
        add_branch(out, finding);
    else if (keyword_of(finding))
        pointer_add_name(out, value_text(keyword_of(finding)));
}

Text finding_keyword(const Finding *finding) {
    if (keyword_of(finding))
        return value_text(keyword_of(finding));
    do
        finding = finding->parent->parent;
    while (finding && rule_is_reference(finding->rule));
    return finding ? value_text(finding->rule->keyword) : TEXT("false");
}

Text fault_keyword(const Fault *fault) {
    if (fault_is_warning(fault))
        return fault->kind == FAULT_TYPO ? TEXT("typo") : TEXT("deprecated");
    return finding_keyword(fault->finding);
}

static const Schema *schema_of(const Finding *finding) {
    return finding->rule ? finding->rule->owner : finding->schema;
}

static const Value *value_of(const Finding *finding) {
    return keyword_of(finding) ? keyword_of(finding) : schema_of(finding)->value;
}

Text locations_uri(LocationCache *locations, const Finding *finding) {
    void **slot = map_slot(&locations->uris, map_address(value_of(finding)));
    if (!*slot) {
        locations->scratch.length = 0;
        resource_add_location(&locations->scratch, schema_of(finding)->resource, value_of(finding));
        Text *uri = *slot = ARENA_NEW(&locations->arena, Text);
        *uri = arena_copy(&locations->arena, buffer_text(&locations->scratch));
    }
    return *(Text *)*slot;
}

static Locator *locator_of(LocationCache *locations, const Source *source) {
    void **slot = map_slot(&locations->locators, map_address(source));
    if (!*slot) {
        Locator *locator = *slot = ARENA_NEW(&locations->arena, Locator);
        *locator = locator_new(source->document.source, FILE_START);
    }
    return *slot;
}

Place locations_place(LocationCache *locations, const Finding *finding) {
    const Source *source = schema_of(finding)->resource->source;
    void **slot = map_slot(&locations->positions, map_address(value_of(finding)));
    if (!*slot) {
        Position *position = *slot = ARENA_NEW(&locations->arena, Position);
        *position = locate(locator_of(locations, source),
                           document_offset(&source->document, value_of(finding)));
    }
    return (Place){source->name, *(Position *)*slot};
}

void locations_add_members(LocationCache *locations, Buffer *out, const Finding *finding) {
    locations->scratch.length = 0;
    location_add_keyword(&locations->scratch, finding);
    buffer_add(out, TEXT("\"keywordLocation\":"));
    buffer_add_quoted(out, buffer_text(&locations->scratch), SIZE_MAX);
    buffer_add(out, TEXT(",\"absoluteKeywordLocation\":"));
    buffer_add_quoted(out, locations_uri(locations, finding), SIZE_MAX);
}

void locations_free(LocationCache *locations) {
    map_free(&locations->uris);
    map_free(&locations->positions);
    map_free(&locations->locators);
    buffer_free(&locations->scratch);
    arena_free(&locations->arena);
}
