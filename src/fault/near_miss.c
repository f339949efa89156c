/* Names are compared without case, "-" and "_", by the number of insertions, deletions, changes and
 * swaps between them. A large table is not scanned: each single slip is looked up in it. */
#include "fault/near_miss.h"

#include "fault/applied.h"

enum {
    FEW_KEYS = 32,
    FEW_NAMES = 2000,
    EDITS_FOR_A_CHARACTER = 60,
    MOST_COMPARISONS = 4 << 20,
};

void speller_reset(Speller *speller) {
    speller->comparisons = 0;
    if (speller->key_tables.count)
        map_free(&speller->key_tables);
}

const Value *speller_find_key(Speller *speller, const Value *object, const Value *name) {
    if (object->length <= FEW_KEYS) {
        const Value *member = value_member(object, value_text(name));
        return member ? member - 1 : NULL;
    }
    void **slot = map_slot(&speller->key_tables, map_address(object));
    if (!*slot) {
        ValueTable *keys = *slot = ARENA_NEW(speller->arena, ValueTable);
        *keys = value_table_new(speller->arena, object->length, LENIENT_NONE);
        FOR_MEMBERS (key, object)
            value_table_add(keys, key);
    }
    const ValueTable *keys = *slot;
    size_t number = value_table_find(keys, name);
    return number == NOT_FOUND ? NULL : keys->values[number];
}

static Text fold(Text text, char room[LONGEST_NEAR_MISS]) {
    size_t length = 0;
    for (size_t i = 0; i < text.length; i++)
        if (!is_word_joint(text.data[i]))
            room[length++] = (char)ascii_lower(text.data[i]);
    return (Text){room, length};
}

static bool starts_swapped(Text a, Text b) {
    return a.length >= 2 && b.length >= 2 && a.data[0] == b.data[1] && a.data[1] == b.data[0];
}

static bool is_within(Text a, Text b, size_t slips) {
    if (a.length > b.length + slips || b.length > a.length + slips)
        return false;
    size_t same = 0;
    while (same < a.length && same < b.length && a.data[same] == b.data[same])
        same++;
    if (same == a.length || same == b.length)
        return true;
    if (slips-- == 0)
        return false;
    a = text_from(a, same);
    b = text_from(b, same);
    return is_within(text_from(a, 1), text_from(b, 1), slips) ||
           is_within(text_from(a, 1), b, slips) || is_within(a, text_from(b, 1), slips) ||
           (starts_swapped(a, b) && is_within(text_from(a, 2), text_from(b, 2), slips));
}

/* More slips than these would make any two words of this length alike. */
static size_t slips_allowed(Text a, Text b) {
    size_t length = a.length > b.length ? a.length : b.length;
    if (length <= 2)
        return starts_swapped(a, b);
    return length < 7 ? 1 : length < 16 ? 2 : 3;
}

size_t near_miss_distance(Text word, Text name) {
    if (name.length > word.length + 4 || word.length > name.length + 4 ||
        name.length > LONGEST_NEAR_MISS || word.length > LONGEST_NEAR_MISS)
        return SIZE_MAX;
    char word_room[LONGEST_NEAR_MISS], name_room[LONGEST_NEAR_MISS];
    Text a = fold(word, word_room), b = fold(name, name_room);
    size_t slips = slips_allowed(a, b);
    if (!a.length || !b.length || !is_within(a, b, slips) || text_equal(word, name))
        return SIZE_MAX;
    while (slips && is_within(a, b, slips - 1))
        slips--;
    return slips;
}

void near_miss_try(Speller *speller, NearMiss *search, const Value *name) {
    size_t slips = near_miss_distance(search->word, value_text(name));
    if (slips == SIZE_MAX || (search->best && search->distance <= slips) ||
        (search->taken && speller_find_key(speller, search->taken, name)))
        return;
    search->best = name;
    search->distance = slips;
}

/* Counts work that is about to be done, and says whether it may be. */
static bool can_afford(Speller *speller, size_t comparisons) {
    speller->comparisons += comparisons;
    return speller->comparisons <= MOST_COMPARISONS;
}

typedef struct Lookup {
    Speller *speller;
    NearMiss *search;
    const NameTable *names;
    char text[LONGEST_NEAR_MISS + 1 + TEXT_PADDING];
} Lookup;

/* Tries the word with `removed` bytes at `at` replaced by `inserted`. */
static void look_up_edit(Lookup *lookup, size_t at, size_t removed, Text inserted) {
    Text word = lookup->search->word, rest = text_from(word, at + removed);
    memcpy(lookup->text, word.data, at);
    memcpy(lookup->text + at, inserted.data, inserted.length);
    memcpy(lookup->text + at + inserted.length, rest.data, rest.length);
    Value edited = {.kind = KIND_STRING,
                    .length = (uint32_t)(at + inserted.length + rest.length),
                    .text = lookup->text};
    size_t number = name_table_find(lookup->names, &edited);
    if (number != NOT_FOUND)
        near_miss_try(lookup->speller, lookup->search, &lookup->names->names[number]);
}

/* Tries a character of the same sort as `like`. */
static void look_up_characters(Lookup *lookup, size_t at, size_t removed, char like) {
    const char *characters = ascii_is_digit(like)        ? "0123456789-_."
                             : ascii_lower(like) != like ? "ABCDEFGHIJKLMNOPQRSTUVWXYZ-_."
                                                         : "abcdefghijklmnopqrstuvwxyz-_.";
    for (; *characters; characters++)
        look_up_edit(lookup, at, removed, (Text){characters, 1});
}

static void look_up_edits(Speller *speller, NearMiss *search, const NameTable *names) {
    Text word = search->word;
    if (word.length > LONGEST_NEAR_MISS ||
        !can_afford(speller, EDITS_FOR_A_CHARACTER * word.length))
        return;
    Lookup lookup = {speller, search, names, {0}};
    for (size_t at = 0; at + 1 < word.length; at++)
        look_up_edit(&lookup, at, 2, (Text){(char[]){word.data[at + 1], word.data[at]}, 2});
    for (size_t at = 0; at < word.length; at++) {
        look_up_edit(&lookup, at, 1, TEXT(""));
        look_up_edit(&lookup, at, 1, (Text){&(char){(char)(word.data[at] ^ ('a' - 'A'))}, 1});
    }
    for (size_t at = 0; at < word.length && !search->best; at++) {
        if (at == 0)
            look_up_characters(&lookup, 0, 0, word.data[0]);
        look_up_characters(&lookup, at + 1, 0, word.data[at]);
        look_up_characters(&lookup, at, 1, word.data[at]);
    }
}

void near_miss_try_table(Speller *speller, NearMiss *search, const NameTable *names) {
    if (names->count > FEW_NAMES)
        look_up_edits(speller, search, names);
    else if (can_afford(speller, names->count))
        for (size_t i = 0; i < names->count; i++)
            near_miss_try(speller, search, &names->names[i]);
}

/* `additionalProperties` sees only the `properties` beside it; `unevaluatedProperties` sees all. */
static const Value *property_meant(Speller *speller, const Fault *fault) {
    const Finding *owner = finding_entry(fault->site)->parent;
    NearMiss search = {.word = value_text(fault->subject), .taken = owner->instance};
    AppliedSchemas applied;
    applied_collect(&applied, owner->rule->owner, REACH_POSSIBLE);
    size_t count = owner->rule->kind == RULE_ADDITIONAL_PROPERTIES ? 1 : applied.count;
    for (size_t i = 0; i < count; i++) {
        const Rule *properties = schema_rule(applied.schemas[i], RULE_PROPERTIES);
        if (properties)
            near_miss_try_table(speller, &search, properties->names);
    }
    return search.best;
}

/* A number means the string with its digits, such as "1.0" where YAML needed quotes. */
static void try_constants(Speller *speller, NearMiss *search, const Fault *fault) {
    const NameTable *strings = &fault->finding->rule->choices->strings;
    if (fault->subject->kind == KIND_STRING) {
        near_miss_try_table(speller, search, strings);
        return;
    }
    size_t number = strings->count ? name_table_find(strings, fault->subject) : NOT_FOUND;
    if (number != NOT_FOUND)
        search->best = &strings->names[number];
}

static const Value *constant_meant(Speller *speller, const Fault *fault) {
    if (!(fault->subject->kind & (KIND_STRING | KINDS_NUMBER)))
        return NULL;
    NearMiss search = {.word = value_text(fault->subject)};
    const Finding *entry = finding_entry(fault->site);
    if (entry->descent == DESCENT_KEY)
        search.taken = entry->parent->instance;
    if (fault_is_constant(fault))
        try_constants(speller, &search, fault);
    FOR_FAULTS (part, fault->parts)
        if (fault_is_constant(part))
            try_constants(speller, &search, part);
    return search.best;
}

/* The key that was written for the missing name. One that a schema knows is no misspelling. */
static const Value *key_misspelt(Speller *speller, const Fault *fault) {
    const Value *object = fault->subject;
    NearMiss search = {.word = value_text(fault->name)};
    if (!can_afford(speller, object->length))
        return NULL;
    FOR_MEMBERS (key, object) {
        NearMiss before = search;
        near_miss_try(speller, &search, key);
        if (search.best != before.best &&
            (applied_declares(fault->finding->rule->owner, key) ||
             applied_declares(finding_entry(fault->site)->schema, key)))
            search = before;
    }
    return search.best;
}

void fault_examine(Speller *speller, Fault *fault) {
    if (fault->is_examined)
        return;
    fault->is_examined = true;
    if (fault->kind == FAULT_UNKNOWN) {
        fault->name = property_meant(speller, fault);
    } else if (fault->kind == FAULT_EXPECTED || fault_is_constant(fault)) {
        fault->name = constant_meant(speller, fault);
    } else if (fault->kind == FAULT_MISSING && (fault->key = key_misspelt(speller, fault))) {
        fault->kind = FAULT_MISSPELT;
        fault->place = fault->place == fault->subject ? fault->key : fault->place;
        fault->subject = fault->key;
    }
}
