# The tests, the same under the sanitizers, and the linters.

TEST_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/*/*.c tests/property/*.c))
SANITIZE := -O1 -g1 -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all

.PHONY: test test-sanitized lint format

$(BUILD)/tests/%: tests/%.c $(BUILD)/libjsv.a
	@mkdir -p $(@D)
	@echo "  CC $<"
	@$(COMPILE) -fno-lto -Itests -Wall $(LINK_FLAGS) -o $@ $< $(BUILD)/libjsv.a $(LIBRARIES)

test: $(BUILD)/jsv $(TEST_PROGRAMS)
	@tests/run $(BUILD) $(TEST_PROGRAMS)

# With the sanitizers' runtimes linked in and nothing to relocate, each of the many runs starts a
# third sooner.
test-sanitized:
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/asan HARDENING=-fno-pie CFLAGS='$(SANITIZE)' \
	    LDFLAGS='$(LDFLAGS) -no-pie $(call if_supported,-static-libasan -static-libubsan)' test

C_FILES := $(wildcard src/*/*.[ch] src/*/*/*.[ch] tests/*/*.[ch] tests/*/*/*.[ch] tests/*/*.cpp) \
           $(wildcard .packaging/static/*.c)
JS_FILES := $(wildcard tests/*/*.js tests/*/*/*.js)
SHELL_FILES = $(shell grep -rlE '^.!.*(/sh|bash|bats)$$|^. shellcheck shell=' \
                      .ci .packaging src tests $(wildcard completions))

# The analyzer's own budget for a function would make the whole run take a quarter of an hour.
TIDY_FLAGS = $(LANGUAGE) -Xclang -analyzer-config -Xclang max-nodes=20000

# A stamp for each file lets `make -j lint` use every core, and `make build/lint/FILE.ok` check one.
$(BUILD)/lint/src/%.c.ok: src/%.c $(filter src/%.h,$(C_FILES)) .clang-tidy
	@mkdir -p $(@D)
	@$(CC) $(LANGUAGE) $(HARDENING) -O2 $(WARNINGS) -Werror -c -o /dev/null $<
	@clang-tidy --quiet $< -- $(TIDY_FLAGS) $(WARNINGS) -Werror >$@.log 2>&1 || { cat $@.log; false; }
	@touch $@

$(BUILD)/lint/tests/%.c.ok: tests/%.c $(filter %.h,$(C_FILES)) .clang-tidy
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(TIDY_FLAGS) -Itests >$@.log 2>&1 || { cat $@.log; false; }
	@touch $@

lint: $(patsubst %,$(BUILD)/lint/%.ok,$(filter src/%.c tests/%.c,$(C_FILES)))
	@clang-format --dry-run --Werror $(C_FILES) $(JS_FILES)
	@shellcheck -x $(SHELL_FILES)
	@tests/layers
	@echo "lint: clean"

format:
	@clang-format -i $(C_FILES) $(JS_FILES)
