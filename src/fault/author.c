/* The messages that a schema's author wrote for its users. `patternErrorMessage` and a string under
 * `errorMessage` are VS Code's. ajv-errors has that string too, and also an object such as
 * {"minimum": "...", "required": {"id": "..."}, "properties": {"id": "..."}, "_": "..."}. */
#include "fault/message.h"

#include "base/quote.h"
#include "fault/location.h"

enum { LONGEST_MESSAGE = 300 };

static const Value *as_text(const Value *value) {
    if (!value || value->kind != KIND_STRING)
        return NULL;
    return text_trim(value_text(value)).length ? value : NULL;
}

/* The message in an object of them. `inner` is the subschema's finding that leads from the rule's
 * `finding` to the fault, or NULL if the fault is that rule's own. */
static const Value *listed_message(const Value *messages, const Fault *fault,
                                   const Finding *finding, const Finding *inner) {
    const Value *keyword = finding->keyword;
    const Value *listed = keyword ? value_member(messages, value_text(keyword)) : NULL;
    if (inner && inner->descent == DESCENT_ITEM && !as_text(listed))
        return as_text(value_item(value_member(messages, TEXT("items")), inner->index));
    if (!value_is(listed, KIND_OBJECT))
        return as_text(listed);
    const Value *name = inner ? inner->key : fault->dependent ? fault->dependent : fault->name;
    return name && name->kind == KIND_STRING ? as_text(value_member(listed, value_text(name)))
                                             : NULL;
}

/* The nearest message on the way from a fault's rule to the root. A message for any fault reaches
 * only as far as the members and items of the value that it is written for. */
static const Value *find_message(const Fault *fault) {
    RuleKind kind = fault->finding->rule->kind;
    bool is_pattern = fault->kind == FAULT_RULE && (kind == RULE_PATTERN || kind == RULE_FORMAT);
    size_t descents = 0;
    for (const Finding *finding = fault->finding, *inner = NULL; finding;
         inner = finding->parent, finding = inner->parent) {
        descents += inner && inner->descent != DESCENT_NONE;
        if (!finding->parent->schema->has_messages)
            continue;
        const Value *schema = finding->parent->schema->value, *text = NULL;
        if (is_pattern && !descents)
            text = as_text(value_member(schema, TEXT("patternErrorMessage")));
        const Value *messages = value_member(schema, TEXT("errorMessage"));
        if (!text && value_is(messages, KIND_OBJECT)) {
            text = listed_message(messages, fault, finding, inner);
            messages = value_member(messages, TEXT("_"));
        }
        if (text || (descents <= 1 && (text = as_text(messages))))
            return text;
    }
    return NULL;
}

static const Value *message_for(const Fault *fault) {
    if (fault->kind == FAULT_DEPRECATED) {
        const Value *text = value_member(fault->finding->schema->value, TEXT("deprecationMessage"));
        return as_text(text) ? text : as_text(fault->finding->keyword + 1);
    }
    if (fault->kind == FAULT_EXPECTED)
        FOR_FAULTS (part, fault->parts)
            if (!fault_is_rule(part, RULE_TYPE) && find_message(part))
                return find_message(part);
    return fault->kind == FAULT_TYPO ? NULL : find_message(fault);
}

/* The text on one line, cut short if it is long. */
static void add_as_line(Buffer *out, Text text) {
    text = text_trim(text);
    Text rest = text_shortened(text, LONGEST_MESSAGE);
    bool is_cut = rest.length < text.length;
    while (rest.length) {
        Text line = text_slice(rest, 0, text_find(rest, '\n'));
        rest = text_trim(text_from(rest, line.length));
        buffer_add_safe(out, text_trim(line));
        buffer_add_string(out, rest.length ? " " : "");
    }
    buffer_add_string(out, is_cut ? "..." : "");
}

void message_add_authors(const Message *message, const Fault *fault) {
    const Value *text = message_for(fault);
    if (!text)
        return;
    bool is_deprecation = fault->kind == FAULT_DEPRECATED;
    message_add(message, is_deprecation ? ": " : " (the schema says: ");
    add_as_line(message->out, value_text(text));
    message_add(message, is_deprecation ? "" : ")");
}
