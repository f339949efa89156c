/* The end of a mapping that has "<<" keys, or may have a key twice. Both rewrite it in place, so
 * the anchors inside it first get copies of their values. */
#include "syntax/yaml/build.h"

static bool check_sources(YamlBuilder *builder, const Value *sources) {
    const Value *wrong = sources->kind & KINDS_CONTAINER ? NULL : sources;
    if (sources->kind == KIND_ARRAY)
        FOR_ITEMS (item, sources)
            wrong = wrong || item->kind == KIND_OBJECT ? wrong : item;
    if (!wrong)
        return true;
    /* An item that comes before its list was brought here by an alias. */
    size_t offset = document_offset(builder->document, wrong);
    size_t start = document_offset(builder->document, sources);
    return yaml_build_ends(
        builder, read_fail(builder->error, READ_MALFORMED, offset > start ? offset : start,
                           "\"<<\" can only merge a mapping or a list of mappings"));
}

/* Before the values in `mapping` move, pays for that and saves the anchors among them. */
static bool prepare_to_move(YamlBuilder *builder, const Value *mapping) {
    if (!yaml_build_spend(builder, mapping->offset, mapping->span))
        return false;
    for (; builder->placed.count; builder->placed.count--) {
        YamlAnchor *anchor = builder->placed.items[builder->placed.count - 1];
        const Value *values = &builder->document->values[anchor->index];
        if (values <= mapping)
            break;
        size_t bytes = values->span * sizeof(Value);
        if (!yaml_build_spend(builder, values->offset, bytes))
            return false;
        anchor->saved = memcpy(arena_take(&builder->arena, bytes, 1), values, bytes);
    }
    return true;
}

/* A key that may stand twice is disguised while duplicates are sought. Its text is then this byte,
 * which no real key has, and a copy of the key's own Value, which no other key has. */
static const char DISGUISE = '\xFF';

static void disguise_repeatable_keys(YamlBuilder *builder, Value *mapping) {
    const char *prefix = builder->rules.repeatable_keys;
    FOR_MEMBERS (key, mapping) {
        if (!(key->flags & VALUE_MERGE_KEY) &&
            !(prefix && text_starts_with(value_text(key), text_of(prefix))))
            continue;
        uint32_t length = 1 + sizeof *key;
        char *text = arena_take(&builder->arena, length, 1);
        text[0] = DISGUISE;
        memcpy(text + 1, key, sizeof *key);
        mapping[key - mapping] =
            (Value){KIND_STRING, 0, key_hash(text, length), length, .text = text};
    }
}

static void restore_keys(Value *mapping) {
    FOR_MEMBERS (key, mapping)
        if (key->length && key->text[0] == DISGUISE)
            memcpy(&mapping[key - mapping], key->text + 1, sizeof *key);
}

static bool settle_duplicates(YamlBuilder *builder, const YamlCollection *collection) {
    Document *document = builder->document;
    Value *mapping = &document->values[collection->index];
    if (!document_has_duplicate_keys(document, mapping))
        return true;
    if (builder->options.allow_duplicate_keys && builder->placed.count &&
        !prepare_to_move(builder, mapping))
        return false;
    disguise_repeatable_keys(builder, mapping);
    ReadStatus status =
        document_close(document, collection->index, &builder->options, builder->error);
    restore_keys(mapping);
    return yaml_build_ends(builder, status);
}

/* A mapping that is being rewritten. Its members only ever move towards its start. */
typedef struct Merge {
    Value *mapping, *end;
    Map winners; /* for each name, where its key was; the mapping itself for one of its own */
} Merge;

typedef void MemberVisitor(Merge *merge, const Value *merge_key, const Value *key);

/* Visits the members of the mapping or the mappings after `merge_key`, which may move each. */
static void visit_sources(Merge *merge, const Value *merge_key, MemberVisitor *visit) {
    const Value *sources = merge_key + 1, *end = value_next(sources);
    for (const Value *at = sources + (sources->kind == KIND_ARRAY); at < end;) {
        for (const Value *source_end = value_next(at++), *next; at < source_end; at = next) {
            next = value_next(at + 1);
            visit(merge, merge_key, at);
        }
    }
}

/* In one list the first mapping wins, as the standard says. Of two "<<" the last one does, as in
 * the parsers that allow them. */
static void claim_name(Merge *merge, const Value *merge_key, const Value *key) {
    void **slot = map_slot(&merge->winners, value_text(key));
    const Value *winner = *slot;
    if (!winner || (winner != merge->mapping && winner < merge_key))
        *slot = &merge->mapping[key - merge->mapping];
}

static void keep_member(Merge *merge, const Value *key) {
    size_t count = (size_t)(value_next(key + 1) - key);
    memmove(merge->end, key, count * sizeof *key);
    merge->end += count;
    merge->mapping->length++;
}

static void keep_winner(Merge *merge, const Value *merge_key, const Value *key) {
    (void)merge_key;
    if (map_get(&merge->winners, value_text(key)) == key)
        keep_member(merge, key);
}

/* Puts, in the place of each "<<", those of its members that the mapping does not have yet. */
static void merge_into(Document *document, Value *mapping) {
    Merge merge = {.mapping = mapping, .end = mapping + 1};
    FOR_MEMBERS (key, mapping) {
        if (key->flags & VALUE_MERGE_KEY)
            visit_sources(&merge, key, claim_name);
        else
            *map_slot(&merge.winners, value_text(key)) = mapping;
    }
    mapping->length = 0;
    for (const Value *key = mapping + 1, *next; key < mapping + mapping->span; key = next) {
        next = value_next(key + 1);
        if (key->flags & VALUE_MERGE_KEY)
            visit_sources(&merge, key, keep_winner);
        else
            keep_member(&merge, key);
    }
    mapping->span = (uint32_t)(merge.end - mapping);
    document->count = (size_t)(merge.end - document->values);
    map_free(&merge.winners);
}

bool yaml_settle_keys(YamlBuilder *builder, const YamlCollection *collection) {
    if (collection->may_have_duplicates && !settle_duplicates(builder, collection))
        return false;
    if (!collection->has_merge)
        return true;
    Value *mapping = &builder->document->values[collection->index];
    FOR_MEMBERS (key, mapping)
        if (key->flags & VALUE_MERGE_KEY && !check_sources(builder, key + 1))
            return false;
    if (!prepare_to_move(builder, mapping))
        return false;
    merge_into(builder->document, mapping);
    return true;
}
