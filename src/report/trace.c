/* A trace may have millions of lines, so they are written directly and not built as trees. */
#include "report/trace.h"

#include "base/quote.h"
#include "fault/applied.h"
#include "fault/phrase.h"
#include "fault/wording.h"
#include "report/line.h"

typedef struct Tracer {
    RenderContext *render;
    Buffer *out;
    Place place;
    uint64_t step;
    size_t room; /* the run shows no more lines than this, whichever instances they are of */
} Tracer;

/* SplitMix64's mixer. Unlike the hashes of tables, it is the same in every run. */
static uint64_t scramble(uint64_t bits) {
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
    return bits ^ bits >> 31;
}

static bool is_sampled(Tracer *tracer) {
    double fraction = (double)(scramble(++tracer->step) >> 11) / (double)(1ULL << 53);
    return fraction * 100 < tracer->render->options->trace_percent;
}

static void add_note(RenderContext *render, Buffer *note, const Finding *finding) {
    size_t tried = 0, passed = 0;
    FOR_FINDINGS (child, finding) {
        tried++;
        passed += child->valid;
    }
    if (finding->rule->kind == RULE_IF) {
        buffer_add_string(note, passed ? "the condition holds" : "the condition does not hold");
    } else if (!finding->valid && !finding_blames_children(finding)) {
        wording_add_brief(note, choose_own_faults(&render->chooser, finding).first,
                          &render->secrets);
    } else if (rule_is_reference(finding->rule) && tried) {
        buffer_add(note, TEXT("refers to "));
        buffer_add(note, locations_uri(&render->locations, finding->first_child));
    } else if (finding->rule->branch_count) {
        buffer_printf(note, "%zu of ", passed);
        phrase_count(note, tried, "subschema");
        buffer_add(note, TEXT(" passed"));
    } else if (finding->rule->keyword) {
        wording_add_subject(note, finding->instance, &render->secrets);
        buffer_add(note, TEXT(" meets "));
        phrase_value(note, rule_operand(finding->rule));
    }
}

static void add_step(Tracer *tracer, const Finding *finding) {
    Buffer *out = tracer->out, *note = &tracer->render->scratch;
    buffer_add(out, TEXT("{\"file\":"));
    buffer_add_quoted(out, tracer->place.file, SIZE_MAX);
    buffer_printf(out, ",\"line\":%zu,", tracer->place.position.line);
    render_add_locations(tracer->render, out, finding);
    buffer_add(out, TEXT(",\"keyword\":"));
    buffer_add_quoted(out, finding_keyword(finding), SIZE_MAX);
    bool passes = finding->rule->kind == RULE_IF && finding->first_child
                      ? finding->first_child->valid
                      : finding->valid;
    buffer_printf(out, ",\"outcome\":\"%s\",\"note\":", passes ? "pass" : "fail");
    note->length = 0;
    add_note(tracer->render, note, finding);
    buffer_add_quoted(out, buffer_text(note), SIZE_MAX);
    buffer_add(out, TEXT("}\n"));
    tracer->room--;
}

static void add_steps(Tracer *tracer, const Finding *parent) {
    for (const Finding *child = parent->first_child; child && tracer->room; child = child->next) {
        if (child->rule && !rule_is_remark(child->rule) && is_sampled(tracer))
            add_step(tracer, child);
        add_steps(tracer, child);
    }
}

void trace_add_steps(RenderContext *render, Buffer *out, Place place, const Finding *root) {
    uint64_t seed = scramble(place.position.line) + place.position.column;
    for (size_t i = 0; i < place.file.length; i++)
        seed = seed * 31 + (uint8_t)place.file.data[i];
    size_t limit = render->options->trace_limit;
    add_steps(&(Tracer){render, out, place, scramble(seed), limit ? limit : SIZE_MAX}, root);
}

static void add_comment(RenderContext *render, Buffer *out, const Finding *finding) {
    const Value *comment = rule_operand(finding->rule);
    if (comment->kind != KIND_STRING)
        return;
    Text uri = locations_uri(&render->locations, finding);
    line_add_place(out, locations_place(&render->locations, finding));
    buffer_add(out, TEXT(": comment: "));
    buffer_add_safe(out, value_text(comment));
    buffer_add(out, TEXT(" ["));
    buffer_add_safe(out, text_from(uri, text_find(uri, '#')));
    buffer_add(out, TEXT("]\n"));
}

static void add_comments(RenderContext *render, Buffer *out, const Finding *parent, Map *met) {
    FOR_FINDINGS (child, parent) {
        if (child->rule && child->rule->kind == RULE_COMMENT &&
            !map_get(met, map_address(child->rule))) {
            *map_slot(met, map_address(child->rule)) = met;
            add_comment(render, out, child);
        }
        add_comments(render, out, child, met);
    }
}

void trace_add_comments(RenderContext *render, Buffer *out, const Finding *root) {
    Map met = {0};
    add_comments(render, out, root, &met);
    map_free(&met);
}
