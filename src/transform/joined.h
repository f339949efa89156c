/* The schemas that apply to one value together. Each set is worked out once and then looked up,
 * so a schema that is reached in a million ways costs no more than one that is reached in one. */
#pragma once

#include "schema/schema.h"

typedef struct Member {
    const Schema *schema;
    /* 1 if it applies whatever the value is, 0 if only through a choice such as `anyOf`. As wide
     * as a pointer, because lists of members are compared as bytes. */
    uintptr_t is_certain;
} Member;

typedef struct Default Default;

typedef struct Joined {
    Member *members; /* each once; the certain ones first, and the nearest first among those */
    size_t count, certain_count;
    /* For the caller to fill in. */
    Default *defaults;
    size_t default_count;
} Joined;

/* A zeroed Joiner is empty. */
typedef struct Joiner {
    LIST(Member) seeds;
    LIST(Member) found;
    Map known;   /* the bytes of the seeds to Joined */
    size_t size; /* members in all that is known */
    Arena arena;
    /* For `patternProperties`. The caller grants the steps. */
    Matcher *matcher;
    int64_t pattern_steps;
    bool has_given_up;
} Joiner;

/* Adds a schema to those that the next join starts from. */
static inline void joiner_add(Joiner *joiner, const Schema *schema, bool is_certain) {
    LIST_PUSH(joiner->seeds, (Member){schema, is_certain});
}

/* Takes the seeds, and gives them with all that they apply in place, `not` aside. NULL if there
 * are none. The result lives until the joiner is freed. */
Joined *joiner_join(Joiner *joiner);

typedef enum MemberFate {
    MEMBER_KNOWN,      /* a schema declares it or needs it, or none says anything of the object */
    MEMBER_UNDECLARED, /* but it is allowed */
    MEMBER_FORBIDDEN,  /* by `"additionalProperties": false`, for certain */
} MemberFate;

/* Makes the seeds the schemas of the member `key` of an object that has the schemas `joined`. If
 * the object is an item, `array` has the schemas of its array, and is otherwise NULL. */
MemberFate joiner_seed_member(Joiner *joiner, const Joined *joined, const Joined *array,
                              const Value *key);

/* As joiner_join, for the item at `index` of an array that has these schemas. */
Joined *joiner_join_item(Joiner *joiner, const Joined *array, size_t index);

/* The value of a keyword that makes no rule, or NULL. OpenAPI before 3.1 ignores it beside `$ref`.
 */
const Value *schema_annotation(const Schema *schema, Text keyword);

/* Leaves it empty. */
void joiner_free(Joiner *joiner);
