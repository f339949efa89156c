/* Says what changed, in a reviewer's words. The keyword that refuses is set against its
 * counterpart, which is the same keyword in a subschema by which the other schema takes the value.
 * A sentence always runs from the old schema to the new, so most come in two directions. */
#include "compat/wording.h"

#include "compat/breaks.h"
#include "document/writer.h"

enum { LONGEST_SHOWN = 60, MOST_LISTED = 5 };

/* The keywords whose change is told by their two operands. */
typedef struct Setting {
    RuleKind kind, twin; /* the other kind that can be its counterpart */
    const char *article, *noun;
    bool is_bound;
} Setting;

static const Setting SETTINGS[] = {
    {RULE_MINIMUM, RULE_EXCLUSIVE_MINIMUM, "a", "minimum", true},
    {RULE_MAXIMUM, RULE_EXCLUSIVE_MAXIMUM, "a", "maximum", true},
    {RULE_EXCLUSIVE_MINIMUM, RULE_MINIMUM, "an", "exclusive minimum", true},
    {RULE_EXCLUSIVE_MAXIMUM, RULE_MAXIMUM, "an", "exclusive maximum", true},
    {RULE_MIN_LENGTH, RULE_MIN_LENGTH, "a", "minimum length", true},
    {RULE_MAX_LENGTH, RULE_MAX_LENGTH, "a", "maximum length", true},
    {RULE_MIN_ITEMS, RULE_MIN_ITEMS, "a", "minimum item count", true},
    {RULE_MAX_ITEMS, RULE_MAX_ITEMS, "a", "maximum item count", true},
    {RULE_MIN_PROPERTIES, RULE_MIN_PROPERTIES, "a", "minimum property count", true},
    {RULE_MAX_PROPERTIES, RULE_MAX_PROPERTIES, "a", "maximum property count", true},
    {RULE_MULTIPLE_OF, RULE_MULTIPLE_OF, "the", "\"multipleOf\"", false},
    {RULE_PATTERN, RULE_PATTERN, "the", "pattern", false},
    {RULE_FORMAT, RULE_FORMAT, "the", "format", false},
    {RULE_CONST, RULE_ENUM, "the", "constant", false},
    {RULE_ENUM, RULE_CONST, "the", "enum", false},
};

typedef struct Writer {
    Buffer *out;
    const Break *found;
    const Rule *rule, *counterpart; /* the second may be NULL */
} Writer;

static const Setting *setting_of(RuleKind kind) {
    for (size_t i = 0; i < COUNT_OF(SETTINGS); i++)
        if (SETTINGS[i].kind == kind)
            return &SETTINGS[i];
    return NULL;
}

static bool is_at_same_pointer(const Rule *a, const Rule *b) {
    Buffer here = {0}, there = {0};
    value_add_pointer(&here, a->owner->resource->source->document.values, a->owner->value);
    value_add_pointer(&there, b->owner->resource->source->document.values, b->owner->value);
    bool is_same = text_equal(buffer_text(&here), buffer_text(&there));
    buffer_free(&here);
    buffer_free(&there);
    return is_same;
}

static const Rule *find_counterpart(const Rule *own, const Site *site) {
    const Setting *setting = setting_of(own->kind);
    const Rule *found = NULL;
    FOR_LIST (applied, site->accepting) {
        FOR_RULES (rule, applied->subschema->schema) {
            if (rule->kind != own->kind && (!setting || rule->kind != setting->twin))
                continue;
            if (is_at_same_pointer(rule, own))
                return rule;
            found = rule;
        }
    }
    return found;
}

/* Appends the words for the break's direction. */
static void say(const Writer *writer, const char *backward, const char *forward) {
    buffer_add_string(writer->out, writer->found->is_forward ? forward : backward);
}

static void show(const Writer *writer, const char *before, const Value *value) {
    buffer_add_string(writer->out, before);
    json_write_brief(writer->out, value, LONGEST_SHOWN);
}

static void word_setting(const Writer *writer, const Setting *setting) {
    if (!writer->counterpart) {
        buffer_printf(writer->out, "%s %s", setting->article, setting->noun);
        show(writer, setting->is_bound ? " of " : " ", rule_operand(writer->rule));
        say(writer, " was added", " was removed");
        return;
    }
    bool is_forward = writer->found->is_forward;
    const Rule *old = is_forward ? writer->rule : writer->counterpart;
    const Rule *new = is_forward ? writer->counterpart : writer->rule;
    const Value *before = rule_operand(old), *after = rule_operand(new);
    buffer_printf(writer->out, "the %s", setting_of(old->kind)->noun);
    if (old->kind != new->kind) {
        show(writer, " ", before);
        buffer_printf(writer->out, " became the %s", setting_of(new->kind)->noun);
        show(writer, " ", after);
    } else if (value_equal(before, after, LENIENT_NONE)) {
        show(writer, " ", before);
        buffer_add_string(writer->out, " means something else in the new dialect");
    } else {
        bool rose =
            setting->is_bound && decimal_compare(value_decimal(after), value_decimal(before)) > 0;
        show(writer,
             !setting->is_bound ? " changed from "
             : rose             ? " rose from "
                                : " fell from ",
             before);
        show(writer, " to ", after);
    }
}

static void word_enum(const Writer *writer) {
    const Choices *theirs = writer->counterpart->choices;
    const Value *listed[MOST_LISTED];
    size_t count = 0;
    for (size_t i = 0; i < choices_count(theirs); i++)
        if (choices_find(writer->rule->choices, choices_at(theirs, i)) == NOT_FOUND &&
            count++ < MOST_LISTED)
            listed[count - 1] = choices_at(theirs, i);
    buffer_add_string(writer->out, count == 1 ? "the value" : "the values");
    for (size_t i = 0; i < count && i < MOST_LISTED; i++)
        show(writer, !i ? " " : i + 1 == count ? " and " : ", ", listed[i]);
    if (count > MOST_LISTED)
        buffer_printf(writer->out, " and %zu more", count - MOST_LISTED);
    buffer_add_string(writer->out, count == 1 ? " was" : " were");
    say(writer, " removed from the enum", " added to the enum");
}

void add_kind_names(Buffer *out, Kinds kinds) {
    static const Kinds ORDER[] = {KIND_OBJECT,  KIND_ARRAY,   KIND_STRING, KIND_FRACTION,
                                  KIND_INTEGER, KIND_BOOLEAN, KIND_NULL};
    kinds &= (Kinds) ~(kinds & KIND_FRACTION ? KIND_INTEGER | KIND_WHOLE : KIND_WHOLE);
    if (!kinds)
        buffer_add_string(out, "nothing");
    for (size_t i = 0; i < COUNT_OF(ORDER); i++) {
        if (!(kinds & ORDER[i]))
            continue;
        kinds &= (Kinds)~ORDER[i];
        buffer_add_string(out, kind_name(ORDER[i]));
        buffer_add_string(out, !kinds ? "" : kinds & (kinds - 1) ? ", " : " or ");
    }
}

/* Inside an alternative, it is set against the other schema's alternative and not its whole. */
static Kinds accepted_kinds(const Break *found) {
    bool is_in_choice = false;
    for (const Step *step = found->step; step->parent && rule_is_in_place(step->via.rule);
         step = step->parent)
        is_in_choice |= step->replaced != NULL;
    Kinds kinds = KINDS_ALL;
    FOR_LIST (applied, found->site->accepting)
        if (is_in_choice || applied->condition == ANYTHING)
            kinds &= applied->subschema->schema->may_pass;
    return kinds;
}

static void word_type(const Writer *writer) {
    Kinds own = writer->rule->types, other = accepted_kinds(writer->found);
    bool is_forward = writer->found->is_forward;
    if (writer->found->site->value->kind == KIND_WHOLE && own & KIND_INTEGER) {
        say(writer, "an integer may no longer be written with a point or an exponent",
            "an integer may now be written with a point or an exponent");
    } else if (other == KINDS_ALL) {
        say(writer, "the type must now be ", "the type no longer has to be ");
        add_kind_names(writer->out, own);
    } else {
        if (own & ~other & ~KIND_WHOLE)
            buffer_add_string(writer->out, "the type changed from ");
        else
            say(writer, "the type narrowed from ", "the type widened from ");
        add_kind_names(writer->out, is_forward ? own : other);
        buffer_add_string(writer->out, " to ");
        add_kind_names(writer->out, is_forward ? other : own);
    }
}

static void word_required(const Writer *writer) {
    const Demand *demand = writer->found->demand;
    show(writer, "the property ", demand->name);
    say(writer, " is now required", " is no longer required");
    if (demand->trigger)
        show(writer, " along with ", demand->trigger);
}

/* The rule by which the step came to its value, or NULL at the root. */
static const Rule *entering_rule(const Step *step) {
    while (step->parent && rule_is_in_place(step->via.rule))
        step = step->parent;
    return step->parent ? step->via.rule : NULL;
}

static bool takes_other_members(const AppliedList *list) {
    FOR_LIST (applied, *list)
        FOR_RULES (rule, applied->subschema->schema)
            if ((rule->kind == RULE_ADDITIONAL_PROPERTIES ||
                 rule->kind == RULE_UNEVALUATED_PROPERTIES) &&
                !rule->branches->schema->may_pass)
                return false;
    return true;
}

static void word_false(const Writer *writer) {
    const Site *site = writer->found->site;
    const Rule *via = entering_rule(writer->found->step);
    bool is_other = via && (via->kind == RULE_ADDITIONAL_PROPERTIES ||
                            via->kind == RULE_UNEVALUATED_PROPERTIES);
    if (!via) {
        say(writer, "no value is allowed any more", "no value was allowed before");
    } else if (!site->key) {
        buffer_add_string(writer->out,
                          via->kind == RULE_PREFIX_ITEMS ? "this item is" : "further items are");
        say(writer, " no longer allowed", " now allowed");
    } else if (is_other && any_declares(&site->outer, site->key)) {
        show(writer, "the property ", site->key);
        say(writer, " was removed, and others are not allowed",
            " was added, and others were not allowed");
    } else if (is_other && takes_other_members(&site->outer)) {
        say(writer, "additional properties are no longer allowed",
            "additional properties are now allowed");
    } else {
        show(writer, "the property ", site->key);
        say(writer, " is no longer allowed", " is now allowed");
    }
}

static void word_choice(const Writer *writer) {
    const ChoiceFailure *choice = &writer->found->choice;
    const Value *keyword = writer->rule->keyword;
    if (choice->match_count == 2) {
        buffer_printf(writer->out, "alternatives %zu and %zu", choice->matches[0] + 1,
                      choice->matches[1] + 1);
        show(writer, " of ", keyword);
        say(writer, " now both match, where only one may", " both matched, where only one might");
    } else if (choice->lost) {
        show(writer, "the alternative ", choice->lost->schema->value);
        say(writer, " was removed from", " was added to");
        show(writer, " ", keyword);
    } else if (!writer->counterpart) {
        show(writer, "", keyword);
        say(writer, " was added, and none of its alternatives matches",
            " was removed, and none of its alternatives matched");
    } else {
        show(writer, "no alternative of ", keyword);
        say(writer, " matches any more", " matched before");
    }
}

/* A keyword that has no words of its own. */
static void word_keyword(const Writer *writer) {
    const Value *keyword = writer->found->demand->keyword;
    const Value *theirs = writer->counterpart
                              ? value_member(writer->counterpart->owner->value, value_text(keyword))
                              : NULL;
    show(writer, "", keyword);
    if (!theirs) {
        show(writer, ": ", keyword + 1);
        say(writer, " was added", " was removed");
    } else if (value_equal(theirs, keyword + 1, LENIENT_NONE)) {
        buffer_add_string(writer->out, " depends on a schema that changed");
    } else {
        show(writer, " changed from ", writer->found->is_forward ? keyword + 1 : theirs);
        show(writer, " to ", writer->found->is_forward ? theirs : keyword + 1);
    }
}

static void word_rule(const Writer *writer) {
    const Setting *setting = setting_of(writer->rule->kind);
    switch (writer->rule->kind) {
    case RULE_FALSE: word_false(writer); break;
    case RULE_TYPE: (writer->rule->branch_count ? word_keyword : word_type)(writer); break;
    case RULE_REQUIRED:
    case RULE_DEPENDENT_REQUIRED: word_required(writer); break;
    case RULE_UNIQUE_ITEMS: say(writer, "items must now be unique", "items may now repeat"); break;
    case RULE_ANY_OF:
    case RULE_ONE_OF: word_choice(writer); break;
    default:
        if (writer->rule->kind == RULE_ENUM && writer->counterpart &&
            writer->counterpart->kind == RULE_ENUM)
            word_enum(writer);
        else if (setting)
            word_setting(writer, setting);
        else
            word_keyword(writer);
    }
}

/* The innermost condition that the keyword is under. */
static void word_condition(const Writer *writer) {
    for (const Step *step = writer->found->step; step->parent; step = step->parent) {
        const Rule *via = step->via.rule;
        if (via->kind == RULE_THEN || via->kind == RULE_ELSE) {
            const Rule *test = schema_rule(via->owner, RULE_IF);
            Place place = source_place(via->owner->resource->source, test->keyword);
            buffer_printf(writer->out, "when the \"if\" on line %zu %s, ", place.position.line,
                          via->kind == RULE_THEN ? "holds" : "fails");
            return;
        }
        if (via->kind == RULE_DEPENDENT_SCHEMAS) {
            show(writer, "when ", via->branches[step->via.index].name);
            buffer_add_string(writer->out, " is present, ");
            return;
        }
    }
}

void word_break(Buffer *out, const Break *found) {
    const Rule *rule = found->demand->at.rule, *via = entering_rule(found->step);
    Writer writer = {out, found, rule, find_counterpart(rule, found->site)};
    word_condition(&writer);
    if (is_new_property(found->step, found->site) && rule->kind != RULE_FALSE) {
        show(&writer, "the property ", found->site->key);
        say(&writer, " is new, and any value was allowed there before",
            " was removed, so any value is now allowed there");
    } else {
        if (via && via->kind == RULE_PROPERTY_NAMES && rule->kind != RULE_FALSE)
            buffer_add_string(out, "for the names of properties, ");
        word_rule(&writer);
    }
}
