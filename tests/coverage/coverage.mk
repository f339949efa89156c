# The share of lines that the tests reach, for each folder of src/.

GCOV ?= gcov
COVERAGE_FLOOR := 90
FOLDERS_WITH_FLOOR := document input syntax schema plan engine
COVERAGE := $(BUILD)/coverage

.PHONY: coverage

# The figures are printed even if a test fails.
coverage:
	@mkdir -p $(COVERAGE) && find $(COVERAGE) -name '*.gcda' -delete
	@$(MAKE) --no-print-directory BUILD=$(COVERAGE) HARDENING=-fPIE \
	    CFLAGS='-O0 --coverage -fprofile-update=atomic' test; tested=$$?; \
	$(GCOV) --stdout $(SOURCES:%.c=$(COVERAGE)/%.gcno) 2>$(COVERAGE)/gcov.log | \
	    awk -v floor=$(COVERAGE_FLOOR) -v held='$(FOLDERS_WITH_FLOOR)' \
	        -v missed=$(COVERAGE)/missed.txt -f tests/coverage/summary.awk && exit $$tested
