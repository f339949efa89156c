/* Finds an instance's secret values by walking it with the sets of schemas that may apply. A fault
 * near a secret must not give it away, so a misspelt key or a wrong container still counts. */
#include "fault/secret.h"

#include "fault/applied.h"
#include "fault/near_miss.h"

enum { LONGEST_PLAIN_WORD = 40, MOST_DIGITS_IN_A_WORD = 3 };

static void find_in(Secrets *secrets, SchemaSet *set, const Value *value);

/* Whether a key such as "pasword" is undeclared, and was meant to be that of a secret. */
static bool is_misspelt_secret(Secrets *secrets, SchemaSet *set, const Value *key) {
    const NameTable *names = &schema_set_members(&secrets->sets, set)->names;
    if (name_table_find(names, key) != NOT_FOUND)
        return false;
    NearMiss search = {.word = value_text(key)};
    near_miss_try_table(&(Speller){0}, &search, names);
    return search.best && schema_set_for_member(&secrets->sets, set, search.best)->is_secret;
}

/* Where a list of objects was expected, a lone object is taken for its item. */
static void find_in_members(Secrets *secrets, SchemaSet *set, const Value *object) {
    if (!(set->containers & KIND_OBJECT))
        set = schema_set_for_item(&secrets->sets, set, 0);
    if (set->is_secret) {
        LIST_PUSH(secrets->values, object);
        return;
    }
    FOR_MEMBERS (key, object) {
        if (is_misspelt_secret(secrets, set, key))
            LIST_PUSH(secrets->values, key + 1);
        else
            find_in(secrets, schema_set_for_member(&secrets->sets, set, key), key + 1);
    }
}

/* Where an object was expected, each item of a list is taken for that object. */
static void find_in_items(Secrets *secrets, SchemaSet *set, const Value *array) {
    size_t index = 0;
    FOR_ITEMS (item, array) {
        bool has_items = set->containers & KIND_ARRAY;
        find_in(secrets, has_items ? schema_set_for_item(&secrets->sets, set, index) : set, item);
        index += value_item_count(item);
    }
}

static void find_in(Secrets *secrets, SchemaSet *set, const Value *value) {
    bool is_lone_item = !(value->kind & KINDS_CONTAINER) && set->containers & KIND_ARRAY;
    if (set->is_secret || (is_lone_item && schema_set_for_item(&secrets->sets, set, 0)->is_secret))
        LIST_PUSH(secrets->values, value);
    else if (set->containers && value->kind == KIND_OBJECT)
        find_in_members(secrets, set, value);
    else if (set->containers && value->kind == KIND_ARRAY)
        find_in_items(secrets, set, value);
}

static bool is_in_document(const Document *document, const Value *value) {
    return document &&
           (uintptr_t)value - (uintptr_t)document->values < document->count * sizeof *value;
}

bool secrets_are_possible(Secrets *secrets, const Schema *schema) {
    if (schema != secrets->plain_schema && !schema_leads_to_secret(&secrets->sets, schema))
        secrets->plain_schema = schema;
    return schema != secrets->plain_schema;
}

void secrets_find(Secrets *secrets, const Schema *schema, const Value *value,
                  const Document *document) {
    secrets->values.count = 0;
    secrets->document = document;
    if (secrets_are_possible(secrets, schema))
        find_in(secrets, schema_set_of(&secrets->sets, schema), value);
}

/* Whether a secret overlaps the values from `first` up to `end`. What is in no document was decoded
 * from a string, which may have been any of the secrets. */
static bool overlaps_secret(const Secrets *secrets, const Value *first, const Value *end) {
    size_t low = 0, high = secrets->values.count;
    if (!high || !is_in_document(secrets->document, first))
        return high > 0;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (value_next(secrets->values.items[middle]) <= first)
            low = middle + 1;
        else
            high = middle;
    }
    return low < secrets->values.count && secrets->values.items[low] < end;
}

bool secrets_hide(const Secrets *secrets, const Value *value) {
    return secrets->hiding != HIDE_SECRETS || overlaps_secret(secrets, value, value_next(value));
}

/* Whether a key reads as the name of a field, and not as an address, a number or a person. */
static bool is_plain_word(Text key) {
    size_t digits = 0;
    for (size_t i = 0; i < key.length; i++) {
        char c = key.data[i];
        digits += ascii_is_digit(c);
        if (!ascii_is_letter(c) && !ascii_is_digit(c) && c != '_' && c != '-' && c != '$')
            return false;
    }
    return key.length <= LONGEST_PLAIN_WORD && digits <= MOST_DIGITS_IN_A_WORD &&
           digits * 2 <= key.length;
}

bool secrets_hide_key(const Secrets *secrets, const Finding *object, const Value *key) {
    if (secrets->hiding != HIDE_ALL && !overlaps_secret(secrets, key, key + 1))
        return false;
    const Schema *schema = finding_entry(object)->schema;
    return !applied_declares(schema, key) && !applied_declares(object->schema, key) &&
           (applied_is_map(schema) || !is_plain_word(value_text(key)));
}

void secrets_free(Secrets *secrets) {
    free(secrets->values.items);
    schema_sets_free(&secrets->sets);
}
