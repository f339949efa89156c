/* Choosing a profile, and what each one makes of a document. */
#include "profile/profile.h"
#include "support/reading.h"

static Reading as(Profile profile) {
    return (Reading){.options = READ_DEFAULTS, .profile = profile};
}

#define GITLAB as(PROFILE_GITLAB)
#define AZURE as(PROFILE_AZURE)
#define CLOUDFORMATION as(PROFILE_CLOUDFORMATION)

static void a_profile_is_found_by_name_path_or_schema(void) {
    CHECK(profile_named(TEXT("ansible")) == PROFILE_ANSIBLE);
    CHECK(profile_named(TEXT("none")) == PROFILE_NONE);
    CHECK(profile_named(TEXT("jenkins")) == PROFILE_AUTO);
    CHECK(profile_of_path(TEXT(".gitlab-ci.yml")) == PROFILE_GITLAB);
    CHECK(profile_of_path(TEXT("ci/test.gitlab-ci.yml")) == PROFILE_GITLAB);
    CHECK(profile_of_path(TEXT("/a/azure-pipelines-nightly.yaml")) == PROFILE_AZURE);
    CHECK(profile_of_path(TEXT("azure-pipelines-old/notes.yml")) == PROFILE_AUTO);
    CHECK(profile_of_schema(TEXT("https://example.com/src/ansiblelint/schemas/vars.json")) ==
          PROFILE_ANSIBLE);
    CHECK(profile_of_schema(TEXT("https://gitlab.example.com/team/schema.json")) == PROFILE_AUTO);
}

static void ansible_has_the_types_of_YAML_1_1(void) {
    Reading ansible = as(PROFILE_ANSIBLE);
    CHECK_READS(ansible, "[yes, No, ON, off, y, \"yes\", !!bool yes]",
                "[true,false,true,false,\"y\",\"yes\",true]");
    CHECK_READS(ansible, "[0755, -0x1F, 0b101, 1_000, 1:30, -1:00:01.5, 1.5e+3, 0, 0.0]",
                "[493,-31,5,1000,90,-3601.5,1.5e+3,0,0.0]");
    CHECK_READS(ansible, "[089, 0o17, 1e3, 1.5e3, 8080:80, 0:30, _1, 2024-01-02]",
                "[\"089\",\"0o17\",\"1e3\",\"1.5e3\",\"8080:80\",\"0:30\",\"_1\",\"2024-01-02\"]");
    CHECK_READS(ansible, "on: !unsafe 12\nb: !vault |\n  34\nc: !unsafe [no]",
                "{\"on\":\"12\",\"b\":\"34\\n\",\"c\":[false]}");
}

static void kubernetes_has_the_types_of_its_own_parser(void) {
    CHECK_READS(as(PROFILE_KUBERNETES), "[y, N, off, 0644, 0o644, 089, 1_0, 1e3, 1:30]",
                "[true,false,false,420,420,89,10,1e3,\"1:30\"]");
}

static void a_gitlab_reference_stands_for_its_value(void) {
    CHECK_READS(GITLAB, "a: {b: 1, c: [2]}\nd: !reference [a, b]\ne: [0, !reference [a, c]]",
                "{\"a\":{\"b\":1,\"c\":[2]},\"d\":1,\"e\":[0,2]}");
    CHECK_READS(GITLAB, "a: [!reference [b]]\nb: &r !reference [c]\nc: [1]\nd: *r",
                "{\"a\":[1],\"b\":[1],\"c\":[1],\"d\":[1]}");
    CHECK_READS(GITLAB, "a: !reference [elsewhere, b]",
                "{\"a\":{\"!reference\":[\"elsewhere\",\"b\"]}}");
    CHECK_READS(GITLAB, "a: !reference b", "1:4: !reference takes a list of keys...");
    CHECK_READS(GITLAB, "a: [!reference [a]]", "1:5: this !reference leads back to itself...");
}

static void gitlab_flattens_only_the_lists_that_it_flattens(void) {
    CHECK_READS(GITLAB, "script: [a, [b, [c]]]\npaths: [[d]]",
                "{\"script\":[\"a\",\"b\",\"c\"],\"paths\":[[\"d\"]]}");
}

static void references_cannot_grow_without_bound(void) {
    Buffer source = {0};
    buffer_add_string(&source, "k0: [x]\n");
    for (int level = 0; level < 9; level++) {
        buffer_printf(&source, "k%d:\n", level + 1);
        for (int i = 0; i < 20; i++)
            buffer_printf(&source, "- !reference [k%d]\n", level);
    }
    Reading reading = GITLAB;
    reading.options.max_size = 1 << 20;
    Buffer outcome = {0};
    add_outcomes(&outcome, reading, buffer_text(&source));
    CHECK(strstr(buffer_string(&outcome), "references expand to more than the limit"));
    reading.options.max_depth = 3;
    CHECK_READS(reading, "a: [[1]]\nb: {c: !reference [a]}", "limit 1:5: nested deeper...");
    buffer_free(&source);
    buffer_free(&outcome);
}

static void cloudformation_tags_are_short_for_functions(void) {
    CHECK_READS(CLOUDFORMATION, "[!Ref 1, !GetAtt a.b.c, !GetAZs , !If [c, &a !Sub x, *a], !Own z]",
                "[{\"Ref\":\"1\"},{\"Fn::GetAtt\":[\"a\",\"b.c\"]},{\"Fn::GetAZs\":\"\"},"
                "{\"Fn::If\":[\"c\",{\"Fn::Sub\":\"x\"},{\"Fn::Sub\":\"x\"}]},\"z\"]");
    CHECK_READS(CLOUDFORMATION, "a: !Base64\n  Fn::Sub: b",
                "{\"a\":{\"Fn::Base64\":{\"Fn::Sub\":\"b\"}}}");
}

static void azure_has_only_strings(void) {
    CHECK_READS(AZURE, "a: [True, 1.10, ~]\nb:", "{\"a\":[\"True\",\"1.10\",\"~\"],\"b\":\"\"}");
}

static void azure_keeps_every_branch_of_a_condition(void) {
    CHECK_READS(AZURE, "- a\n- ${{ if b }}:\n  - ${{ each c in d }}: [e]\n  ${{ else }}: [f]",
                "[\"a\",\"e\",\"f\"]");
    CHECK_READS(AZURE, "${{ if a }}: {b: c}\n${{ else }}: {b: d}\n${{ else }}: {e: f}",
                "{\"b\":\"c\",\"b\":\"d\",\"e\":\"f\"}");
    CHECK_READS(AZURE, "- ${{ if a }}: {b: c}\n  ${{ else }}: {d: e}",
                "[{\"b\":\"c\"},{\"d\":\"e\"}]");
    CHECK_READS(AZURE, "${{ iffy }}: {a: b}", "{\"${{ iffy }}\":{\"a\":\"b\"}}");
    CHECK_READS(AZURE, "a: b\na: c", "2:1: duplicate key \"a\"...");
}

static void values_keep_their_places(void) {
    Reading reading = GITLAB;
    reading.showing = SHOW_PLACES;
    CHECK_READS(reading, "a: [x]\nb: !reference [a]", "1:1 1:1 1:4 1:5 2:1 2:4 1:5");
    reading.profile = PROFILE_CLOUDFORMATION;
    CHECK_READS(reading, "- !Join\n  - x", "1:1 1:3 1:3 1:3 2:5");
}

int main(void) {
    RUN(a_profile_is_found_by_name_path_or_schema);
    RUN(ansible_has_the_types_of_YAML_1_1);
    RUN(kubernetes_has_the_types_of_its_own_parser);
    RUN(a_gitlab_reference_stands_for_its_value);
    RUN(gitlab_flattens_only_the_lists_that_it_flattens);
    RUN(references_cannot_grow_without_bound);
    RUN(cloudformation_tags_are_short_for_functions);
    RUN(azure_has_only_strings);
    RUN(azure_keeps_every_branch_of_a_condition);
    RUN(values_keep_their_places);
    return check_finish();
}
