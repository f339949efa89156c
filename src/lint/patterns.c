/* Patterns that jsv reads, but that a validator which keeps to ECMA-262 refuses or misreads. */
#include "lint/patterns.h"

static void lint_pattern(Linter *linter, const Schema *schema, const Regex *regex,
                         const Value *written) {
    const char *syntax = regex_foreign_syntax(regex);
    if (syntax)
        LINT_WARN(linter, schema, written,
                  "the pattern %s is not portable: it has %s, so validators that keep to "
                  "ECMA-262 refuse it or read it otherwise",
                  lint_show(linter, written), syntax)
            ->rule = TEXT("unportable-pattern");
}

void lint_patterns(Linter *linter, const Schema *schema) {
    FOR_RULES (rule, schema) {
        if (rule->kind == RULE_PATTERN)
            lint_pattern(linter, schema, rule->pattern, rule_operand(rule));
        for (size_t i = 0; rule->kind == RULE_PATTERN_PROPERTIES && i < rule->branch_count; i++)
            lint_pattern(linter, schema, rule->branches[i].pattern, rule->branches[i].name);
    }
}
