/* Random schemas and instances, as JSON text. Both draw on the same few names and values, so that
 * they meet. A schema is put together from templates, whose holes `fill` describes. A keyword may
 * come up twice in an object, and then the last one counts. */
#pragma once

#include "base/buffer.h"
#include "schema/dialect.h"
#include "support/random.h"

enum { DEFINITION_COUNT = 4 };

typedef struct Definition {
    bool is_resource;
    Dialect dialect;
} Definition;

typedef struct Generator {
    Random *random;
    Buffer *out;
    bool has_extensions;
    const char *planted; /* if not NULL, a schema that stands for one subschema in six */
    const char *base;    /* the host of its `$id`s */
    char theme;          /* 'o' for mostly objects, 'a' for mostly arrays, or 's' */
    Dialect root_dialect;
    Definition definitions[DEFINITION_COUNT];
} Generator;

/* Where in a schema the text is being written. */
typedef struct Spot {
    Dialect dialect;
    int room;     /* for more levels of subschemas */
    size_t later; /* the first definition that it may refer to without making a loop */
    bool is_inside, is_top;
    char theme;
    const char *tag;
} Spot;

typedef struct Template {
    char theme; /* as in Generator, or '*' for any and 'x' for an extension */
    Dialect since, until;
    const char *text;
} Template;

#define EVERY DRAFT_4, LATEST
#define SINCE(dialect) dialect, LATEST

// clang-format off
static const Template TEMPLATES[] = {
    {'s', EVERY,                "'type':%T"},
    {'s', EVERY,                "'type':%T"},
    {'s', EVERY,                "'enum':%E"},
    {'s', EVERY,                "'enum':[%V]"},
    {'s', SINCE(DRAFT_6),       "'const':%V"},
    {'s', SINCE(DRAFT_6),       "'oneOf':[{'const':%v,'title':'t'},{'const':%v},{'enum':%E},{'const':%v}]"},
    {'s', EVERY,                "'anyOf':[{'enum':[%v]},{'type':%T,'enum':%E},{'enum':[%v]}]"},
    {'s', EVERY,                "'oneOf':[{'enum':[%v]},{'minLength':%c,'type':%T},{'enum':[%v]}]"},
    {'s', EVERY,                "'minLength':%c,'maxLength':%c,'pattern':%P"},
    {'s', EVERY,                "'minimum':%n"},
    {'s', EVERY,                "'maximum':%n"},
    {'s', DRAFT_4, DRAFT_4,     "'minimum':%n,'exclusiveMinimum':%b"},
    {'s', DRAFT_4, DRAFT_4,     "'maximum':%n,'exclusiveMaximum':%b"},
    {'s', SINCE(DRAFT_6),       "'exclusiveMinimum':%n"},
    {'s', SINCE(DRAFT_6),       "'exclusiveMaximum':%n"},
    {'s', EVERY,                "'multipleOf':%m"},
    {'s', EVERY,                "'minLength':%c"},
    {'s', EVERY,                "'maxLength':%c"},
    {'s', EVERY,                "'pattern':%P"},
    {'s', EVERY,                "'format':%F"},
    {'s', SINCE(DRAFT_7),       "'contentEncoding':'base64','$comment':'c'"},
    {'s', SINCE(DRAFT_2019_09), "'contentMediaType':'application/json','contentSchema':%S"},
    {'s', EVERY,                "'title':'t','default':%V,'unknown':%V"},

    {'o', EVERY,                "'type':'object'"},
    {'o', EVERY,                "'properties':{%N:%S,%N:%S}"},
    {'o', EVERY,                "'properties':{%N:%S,%N:%S,%N:%S}"},
    {'o', EVERY,                "'properties':{%N:%S},'required':[%N]"},
    {'o', EVERY,                "'required':%L"},
    {'o', EVERY,                "'patternProperties':{%P:%S}"},
    {'o', EVERY,                "'additionalProperties':%S"},
    {'o', EVERY,                "'properties':{%N:%S,'kind':{}},'patternProperties':{%P:%S,%P:{}},'additionalProperties':%R"},
    {'o', EVERY,                "'allOf':[{'patternProperties':{%P:%S},'additionalProperties':%R},{'properties':{%N:%S}},%I]"},
    {'o', EVERY,                "'minProperties':%c"},
    {'o', EVERY,                "'maxProperties':3"},
    {'o', SINCE(DRAFT_6),       "'propertyNames':%S"},
    {'o', DRAFT_4, DRAFT_7,     "'dependencies':{%N:%L,%N:%I}"},
    {'o', SINCE(DRAFT_2019_09), "'dependentRequired':{%N:%L}"},
    {'o', SINCE(DRAFT_2019_09), "'dependentSchemas':{%N:%I}"},
    {'o', SINCE(DRAFT_2019_09), "'unevaluatedProperties':%R"},
    {'o', SINCE(DRAFT_2019_09), "'allOf':[%I,{'patternProperties':{%P:%S}}],'unevaluatedProperties':%R"},
    {'o', EVERY,                "%t'oneOf':[%G,%G,%G]"},
    {'o', EVERY,                "%t'anyOf':[%G,%G,%I]"},
    {'o', EVERY,                "%t'oneOf':[%G,{'allOf':[%G,%I]}],'required':[%g]"},
    {'o', SINCE(DRAFT_2019_09), "%t'oneOf':[%G,%G],'unevaluatedProperties':%R"},
    {'o', SINCE(DRAFT_7),       "%t'if':%C,'then':%I,'else':{'if':%C,'then':%I,'else':%I}"},
    {'o', SINCE(DRAFT_7),       "%t'allOf':[{'if':%C,'then':%I},{'if':%C,'then':%G},{'if':{'not':%C},'else':%I}]"},
    {'o', SINCE(DRAFT_2019_09), "%t'if':%C,'then':%G,'else':%I,'unevaluatedProperties':%R"},

    {'a', EVERY,                "'type':'array'"},
    {'a', EVERY,                "'items':%S"},
    {'a', EVERY,                "'items':{'type':%T}"},
    {'a', EVERY,                "'items':%S,'minItems':%c"},
    {'a', EVERY,                "'anyOf':[{'type':'object'},{'items':%S,'maxItems':3}]"},
    {'a', DRAFT_4, DRAFT_2019_09, "'items':[%S,%S]"},
    {'a', DRAFT_4, DRAFT_2019_09, "'items':[%S],'additionalItems':%R"},
    {'a', SINCE(DRAFT_2020_12), "'prefixItems':[%S,%S]"},
    {'a', SINCE(DRAFT_2020_12), "'prefixItems':[%S],'items':%S"},
    {'a', EVERY,                "'minItems':%c"},
    {'a', EVERY,                "'maxItems':%c"},
    {'a', EVERY,                "'uniqueItems':%b"},
    {'a', SINCE(DRAFT_6),       "'contains':%S"},
    {'a', SINCE(DRAFT_2019_09), "'contains':%S,'minContains':%c"},
    {'a', SINCE(DRAFT_2019_09), "'contains':%S,'maxContains':%c"},
    {'a', SINCE(DRAFT_2019_09), "'unevaluatedItems':%R"},
    {'a', SINCE(DRAFT_2019_09), "'allOf':[%I,%I],'unevaluatedItems':%R"},

    {'*', EVERY,                "'allOf':[%I,%I]"},
    {'*', EVERY,                "'anyOf':[%I,%I]"},
    {'*', EVERY,                "'oneOf':[%I,%I]"},
    {'*', EVERY,                "'not':%I"},
    {'*', SINCE(DRAFT_7),       "'if':%I,'then':%I,'else':%I"},
    {'*', SINCE(DRAFT_7),       "'if':%I"},
    {'*', EVERY,                "%$"},
    {'*', EVERY,                "%$"},
    {'*', EVERY,                "%$"},
    {'*', SINCE(DRAFT_2019_09), "%D"},
    {'*', SINCE(DRAFT_2019_09), "%D"},
    {'x', EVERY,                "'type':['null',{%K},{'type':'object',%K}]"},
    {'x', SINCE(DRAFT_2019_09), "'type':['object','array',{%K}],'unevaluatedProperties':%R,'unevaluatedItems':%R"},
    {'x', EVERY,                "'uniqueKeys':[%L]"},
};

static const char *const NAMES[] = {"'a'", "'b'", "'c'", "'ab'", "'x1'", "'é'", "'kind'", "'n'"};
static const char *const TAG_NAMES[] = {"'kind'", "'kind'", "'n'"};
static const char *const TAGS[] = {"'a'", "'a'", "'b'", "'b'", "'ab'", "1", "1.0", "2", "true", "null"};
static const char *const SCALARS[] = {
    "null", "true", "false", "0", "1", "1.0", "2", "-1", "2.5", "10", "''", "'a'", "'b'", "'ab'",
    "'1'", "'2.5'", "'true'", "'éé'", "'YQ=='", "'[1]'", "'2020-02-30'", "'1.2.3.4'"};

/* The holes that take one of a few words. */
static const struct {
    char hole;
    const char *words[10];
} WORDS[] = {
    {'b', {"true", "true", "false"}},
    {'c', {"0", "1", "2", "3"}},
    {'n', {"0", "1", "2", "2.5", "-1", "1e1"}},
    {'m', {"1", "2", "0.5"}},
    {'F', {"'date'", "'ipv4'", "'unheard-of'"}},
    {'P', {"'^a'", "'b$'", "'^x[0-9]'", "''", "'^.$'", "'^(kind|n)$'", "'^(?!a)'"}},
    {'L', {"['a']", "['b']", "['kind']", "['a','b']", "['n','kind']"}},
    {'E', {"['a','b']", "[1,2,'a']", "[null,true,'ab']", "[[],{},0]", "[1.0,2.5,-1,10,0,false,'1',[1],{'a':1}]"}},
    {'T', {"'string'", "'integer'", "'number'", "'boolean'", "'array'", "'object'", "['string','null']",
           "['integer','object','array']", "['number','string','boolean']"}},
};
// clang-format on

/* Templates have ' for ", which is easier to read. */
static inline void put_byte(Generator *generator, char byte) {
    buffer_add_byte(generator->out, (char)(byte == '\'' ? '"' : byte));
}

static inline void put(Generator *generator, const char *text) {
    for (; *text; text++)
        put_byte(generator, *text);
}

static inline bool chance(Generator *generator, size_t percent) {
    return random_percent(generator->random, percent);
}

static inline char any_theme(Generator *generator) {
    return "ssssooa"[random_below(generator->random, 7)];
}

static inline char mostly(Generator *generator, char theme, size_t percent) {
    return (char)(chance(generator, percent) ? theme : any_theme(generator));
}

static inline void put_value(Generator *generator, char theme, int room);

static inline void put_object(Generator *generator, int room) {
    const char *comma = "";
    put(generator, "{");
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        bool is_tag = i + 2 >= COUNT_OF(NAMES);
        if (!chance(generator, is_tag ? 65 : 25))
            continue;
        put(generator, comma);
        put(generator, NAMES[i]);
        put(generator, ":");
        if (is_tag && chance(generator, 85))
            put(generator, RANDOM_PICK(generator->random, TAGS));
        else
            put_value(generator, any_theme(generator), room - 1);
        comma = ",";
    }
    put(generator, "}");
}

static inline void put_value(Generator *generator, char theme, int room) {
    if (theme == 's' || room <= 0) {
        put(generator, RANDOM_PICK(generator->random, SCALARS));
    } else if (theme == 'o') {
        put_object(generator, room);
    } else {
        put(generator, "[");
        for (size_t left = random_below(generator->random, 5); left; left--) {
            put_value(generator, any_theme(generator), room - 1);
            put(generator, left > 1 ? "," : "");
        }
        put(generator, "]");
    }
}

static inline void fill(Generator *generator, const char *text, Spot spot);

static inline bool suits(const Generator *generator, const Template *template, Spot spot) {
    if (spot.dialect < template->since || spot.dialect > template->until)
        return false;
    if (template->theme == 'x')
        return generator->has_extensions && spot.room > 0;
    return template->theme == spot.theme || (template->theme == '*' && spot.room > 0);
}

static inline void put_keywords(Generator *generator, Spot spot) {
    for (size_t left = 1 + chance(generator, 40) + chance(generator, 10); left; left--) {
        const Template *template;
        Spot own = spot;
        own.theme = mostly(generator, spot.theme, 90);
        do
            template = &RANDOM_PICK(generator->random, TEMPLATES);
        while (!suits(generator, template, own));
        fill(generator, template->text, own);
        put(generator, left > 1 ? "," : "");
    }
}

static inline void put_subschema(Generator *generator, Spot spot) {
    spot.is_top = false;
    if (generator->planted && chance(generator, 16))
        put(generator, generator->planted);
    else if (--spot.room < -1 || chance(generator, 8))
        put(generator, spot.dialect == DRAFT_4 ? "{}" : chance(generator, 70) ? "true" : "false");
    else
        fill(generator, "{%K}", spot);
}

static inline Spot inside(Generator *generator, Spot spot) {
    spot.is_inside = true;
    spot.later = 0;
    spot.theme = any_theme(generator);
    return spot;
}

static inline const char *definitions_keyword(Dialect dialect) {
    return dialect < DRAFT_2019_09 ? "definitions" : "$defs";
}

static inline void put_reference(Generator *generator, Spot spot) {
    size_t choices = DEFINITION_COUNT + spot.is_inside - spot.later;
    /* An old `$ref` would hide the `$id` beside it. */
    if (!choices || (spot.is_top && spot.dialect <= DRAFT_7)) {
        put(generator, "'description':'d'");
        return;
    }
    size_t number = spot.later + random_below(generator->random, choices);
    if (number == DEFINITION_COUNT)
        put(generator, "'$ref':'root'");
    else if (generator->definitions[number].is_resource)
        buffer_printf(generator->out, "\"$ref\":\"d%zu\"", number);
    else
        buffer_printf(generator->out, "\"$ref\":\"root#/%s/d%zu\"",
                      definitions_keyword(generator->root_dialect), number);
}

static inline const char *dynamic_reference(Spot spot) {
    if (!spot.is_inside)
        return spot.theme == 'a' ? "'items':{%d}" : "'properties':{%N:{%d},'a':{%d}}";
    return spot.dialect == DRAFT_2019_09 ? "'$recursiveRef':'#'" : "'$dynamicRef':'#node'";
}

static inline void put_word(Generator *generator, char hole) {
    size_t row = 0, count = 0;
    while (WORDS[row].hole != hole)
        row++;
    while (WORDS[row].words[count])
        count++;
    put(generator, WORDS[row].words[random_below(generator->random, count)]);
}

/* Ways to hold a tag to constants, and to test for them. */
static const char *const TAG_SCHEMAS[] = {
    "{'enum':[%v]}",
    "{'enum':[%v]}",
    "{'const':%v}",
    "{'enum':['a',2,false]}",
    "{'not':{'enum':[%v]}}",
    "{'type':'integer','enum':[1]}",
    "{'allOf':[{'enum':[%v]}]}",
    "{'anyOf':[{'enum':[%v]},%S]}",
};
static const char *const TAGGED[] = {
    "{'properties':{%N:%S,%g:%H}}",
    "{'properties':{%N:%S,%g:%H},'required':[%g]}",
    "{'allOf':[{'properties':{%g:%H}},%I]}",
    "{'properties':{'a':%S,'n':{},'kind':{},%g:%H},'additionalProperties':%R}",
};
static const char *const CONDITIONS[] = {
    "{'properties':{%g:%H}}",
    "{'properties':{%g:%H},'required':[%g]}",
    "{'properties':{'kind':%H,'n':%H}}",
    "{'required':[%g]}",
};

static inline void fill_hole(Generator *generator, char hole, Spot *spot) {
    Random *random = generator->random;
    switch (hole) {
    case 'K': put_keywords(generator, *spot); break;
    case 'I': put_subschema(generator, *spot); break;                    /* for the same value */
    case 'S': put_subschema(generator, inside(generator, *spot)); break; /* for a part of it */
    case 'R': fill(generator, chance(generator, 50) ? "false" : "%S", *spot); break;
    case '$': put_reference(generator, *spot); break;
    case 'D': fill(generator, dynamic_reference(*spot), *spot); break;
    case 'd': fill(generator, "%D", inside(generator, *spot)); break;
    case 't': spot->tag = RANDOM_PICK(random, TAG_NAMES); break; /* for the rest of the template */
    case 'g': put(generator, spot->tag); break;
    case 'v': put(generator, RANDOM_PICK(random, TAGS)); break;
    case 'H': fill(generator, RANDOM_PICK(random, TAG_SCHEMAS), *spot); break;
    case 'G': fill(generator, RANDOM_PICK(random, TAGGED), *spot); break;
    case 'C': fill(generator, RANDOM_PICK(random, CONDITIONS), *spot); break;
    case 'N': put(generator, RANDOM_PICK(random, NAMES)); break;
    case 'V': put_value(generator, any_theme(generator), 1); break;
    default: put_word(generator, hole);
    }
}

static inline void fill(Generator *generator, const char *text, Spot spot) {
    if (spot.room <= 0 && strstr(text, "%t"))
        text = "'properties':{%N:%S}";
    for (; *text; text++) {
        if (*text == '%')
            fill_hole(generator, *++text, &spot);
        else
            put_byte(generator, *text);
    }
}

/* Every resource of 2020-12 has the anchor "node", dynamic or not. */
static inline void put_identity(Generator *generator, Dialect dialect, const char *name) {
    buffer_printf(generator->out, "\"$schema\":\"%s\",\"%s\":\"https://%s/%s\",",
                  dialect_uri(dialect).data, dialect == DRAFT_4 ? "id" : "$id", generator->base,
                  name);
    bool is_dynamic = chance(generator, 65);
    if (dialect == DRAFT_2020_12)
        put(generator, is_dynamic ? "'$dynamicAnchor':'node'," : "'$anchor':'node',");
    if (dialect == DRAFT_2019_09 && is_dynamic)
        put(generator, "'$recursiveAnchor':true,");
}

static inline Dialect any_dialect(Generator *generator) {
    static const Dialect DIALECTS[] = {DRAFT_4,       DRAFT_6,       DRAFT_7,       DRAFT_2019_09,
                                       DRAFT_2019_09, DRAFT_2020_12, DRAFT_2020_12, DRAFT_2020_12};
    return RANDOM_PICK(generator->random, DIALECTS);
}

static inline void put_definition(Generator *generator, size_t number) {
    const Definition *definition = &generator->definitions[number];
    const char name[] = {'d', (char)('0' + number), '\0'};
    buffer_printf(generator->out, "%s\"%s\":{", number ? "," : "", name);
    if (definition->is_resource)
        put_identity(generator, definition->dialect, name);
    char theme = mostly(generator, generator->theme, 70);
    fill(generator, "%K}", (Spot){definition->dialect, 2, number + 1, false, true, theme, NULL});
}

/* Appends a schema with a `$schema` and an `$id` of its own, so that it can be embedded. It has no
 * `$ref` loop. */
static inline void generate_schema(Generator *generator) {
    Dialect dialect = generator->root_dialect = any_dialect(generator);
    for (size_t i = 0; i < DEFINITION_COUNT; i++) {
        bool is_resource = chance(generator, 50);
        bool is_mixed = is_resource && dialect > DRAFT_7 && chance(generator, 25);
        generator->definitions[i] =
            (Definition){is_resource, is_mixed ? any_dialect(generator) : dialect};
    }
    put(generator, "{");
    put_identity(generator, dialect, "root");
    buffer_printf(generator->out, "\"%s\":{", definitions_keyword(dialect));
    for (size_t i = 0; i < DEFINITION_COUNT; i++)
        put_definition(generator, i);
    fill(generator, "},%K}", (Spot){dialect, 3, 0, false, true, generator->theme, NULL});
}

static inline void generate_instance(Generator *generator) {
    put_value(generator, mostly(generator, generator->theme, 88), 3);
}
