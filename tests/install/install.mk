# The tests that build jsv from nothing, which is too slow for `make test`.

.PHONY: test-install test-fresh-root

test-install:
	@bats --tap tests/install/from_source.bats

test-fresh-root:
	@tests/install/fresh-root
