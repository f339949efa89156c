/* Recursive schemas that reach each child in several ways, on deep trees. The plan and the rules as
 * written agree, neither takes work that doubles with each level, and the plan never takes much
 * more than the other. */
#include "support/check.h"
#include "support/documents.h"
#include "support/random.h"
#include "support/rounds.h"
#include "support/trial.h"

/* Each @ is a part: an object schema that declares the children, and has a condition of its own. */
static const char *const SHAPES[] = {
    "'anyOf':[@,@,@]",
    "'anyOf':[@,@,@,@,@,@]",
    "'oneOf':[@,@]",
    "'allOf':[@],'properties':{'children':#}",
    "'allOf':[@,@,{'anyOf':[@,@]}]",
    "'oneOf':[@,@],'properties':{'children':#}",
    "'if':@,'then':@,'else':@",
    "'anyOf':[{'not':@},@,@]",
    "'patternProperties':{'^child':#,'ren$':#}",
    "'anyOf':[@,@],'unevaluatedProperties':{'type':'string'}",
    "'dependentSchemas':{'children':@,'icon':@},'properties':{'children':#}",
};
static const char *const CONDITIONS[] = {
    "'required':['href']",
    "'required':['title']",
    "'required':['icon']",
    "'type':'object'",
    "'type':'object'",
    "'not':{'required':['href']}",
    "'oneOf':[{'required':['href']},{'required':['icon']}]",
    "'allOf':[{'properties':{'kind':{'const':'a'}}}]",
    "'allOf':[{'properties':{'kind':{'pattern':'^b'}}}]",
    "'allOf':[{'properties':{'icon':{'type':'string'}}}]",
};
static const char *const CHILDREN[] = {
    "{'items':{'$ref':'#'}}", "{'items':{'$ref':'#'},'maxItems':3}",
    "{'items':{'$ref':'#'},'contains':{'$ref':'#'}}", "{'items':{'$dynamicRef':'#node'}}"};
static const char *const MEMBERS[] = {"'icon':'i'",
                                      "'title':'t'",
                                      "'href':'h'",
                                      "'icon':'i','kind':'a'",
                                      "'kind':'b','title':'t','icon':'i'",
                                      "'icon':1"};

static Random seeded;
static Buffer schema, text;
static Sample instance;

static void put(Buffer *out, const char *template) {
    for (; *template; template ++) {
        if (*template == '@') {
            put(out, "{'properties':{'children':#},");
            put(out, RANDOM_PICK(&seeded, CONDITIONS));
            put(out, "}");
        } else if (*template == '#' && template[-1] == ':') {
            put(out, RANDOM_PICK(&seeded, CHILDREN));
        } else {
            buffer_add_byte(out, (char)(*template == '\'' ? '"' : *template));
        }
    }
}

/* A chain of nodes that are mostly alike, with a leaf beside it here and there. */
static const Value *new_tree(size_t depth) {
    const char *usual = RANDOM_PICK(&seeded, MEMBERS);
    text.length = 0;
    for (size_t level = 0; level < depth; level++)
        put(&text, random_percent(&seeded, 90) ? "{'children':[" : "{'children':[{'icon':'i'},");
    put(&text, "{");
    put(&text, RANDOM_PICK(&seeded, MEMBERS));
    for (size_t level = 0; level < depth; level++) {
        put(&text, "}],");
        put(&text, random_percent(&seeded, 98) ? usual : RANDOM_PICK(&seeded, MEMBERS));
    }
    put(&text, "}");
    return sample_read(&instance, buffer_string(&text), SYNTAX_JSON);
}

static bool start(Trial *trial) {
    schema.length = 0;
    put(&schema, "{'$dynamicAnchor':'node',");
    put(&schema, RANDOM_PICK(&seeded, SHAPES));
    put(&schema, "}");
    SchemaOptions options = options_from_bits(0, READ_DEFAULTS.max_depth);
    return CHECK(trial_start(trial, buffer_text(&schema), &options, 0));
}

static void expect(bool holds, const char *otherwise) {
    if (!check_true(holds, otherwise, __FILE__, __LINE__))
        printf("# schema: %s\n# instance: %s\n", buffer_string(&schema), buffer_string(&text));
}

/* An explanation of everything looks at each schema anew every time, so it is the reference. */
static void kept_results_change_no_verdict(void) {
    size_t with_memo = 0;
    for (size_t round = rounds(60); round && !check_failures; round--) {
        Trial trial;
        bool is_sound = start(&trial);
        for (size_t i = 0; is_sound && i < 3; i++) {
            Subject subject = {.value = new_tree(4)};
            ExplainOptions everything = {.detail = DETAIL_EVERYTHING};
            Verdict verdict =
                verdict_of_finding(engine_explain(trial.as_written, &subject, everything));
            expect(engine_verdict(trial.optimized, &subject) == verdict, "the plan's verdict");
            expect(engine_verdict(trial.as_written, &subject) == verdict, "the verdict as written");
            with_memo += trial.as_written->memo.is_on;
        }
        trial_end(&trial);
    }
    CHECK(with_memo > 10);
}

static void check_explanation(Engine *engine, const Subject *subject, int64_t most_steps) {
    const Finding *root = engine_explain(engine, subject, (ExplainOptions){.may_skim = true});
    expect(root && steps_used(engine) < most_steps, "explaining is linear");
    expect(!root || shows_a_fault(root, &instance.document), "a fault is shown");
}

static void the_work_is_linear_and_the_plan_takes_little_more_than_the_rules(void) {
    enum { DEPTH = 40, VERDICT_STEPS_PER_VALUE = 400, EXPLAINING_STEPS_PER_VALUE = 3000 };
    size_t counts[VERDICT_NONE + 1] = {0};
    for (size_t round = rounds(150); round && !check_failures; round--) {
        Trial trial;
        bool is_sound = start(&trial);
        for (size_t i = 0; is_sound && i < 4 && !check_failures; i++) {
            Subject subject = {.value = new_tree(DEPTH)};
            int64_t size = subject.value->span;
            Verdict verdict = engine_verdict(trial.as_written, &subject);
            counts[verdict]++;
            expect(engine_verdict(trial.optimized, &subject) == verdict, "the plan's verdict");
            int64_t written = steps_used(trial.as_written), planned = steps_used(trial.optimized);
            expect(written < VERDICT_STEPS_PER_VALUE * size, "the rules as written are linear");
            expect(planned < 2 * written + VERDICT_STEPS_PER_VALUE / 3 * size, "the plan's work");
            if (verdict == VERDICT_INVALID)
                check_explanation(trial.optimized, &subject, EXPLAINING_STEPS_PER_VALUE * size);
        }
        trial_end(&trial);
    }
    CHECK(counts[VERDICT_VALID] > 50 && counts[VERDICT_INVALID] > 50 && !counts[VERDICT_NONE]);
}

int main(void) {
    seeded = random_seeded(11);
    RUN(kept_results_change_no_verdict);
    RUN(the_work_is_linear_and_the_plan_takes_little_more_than_the_rules);
    buffer_free(&schema);
    buffer_free(&text);
    sample_free(&instance);
    return check_finish();
}
