# The tests that build jsv from nothing, which is too slow for `make test`.

.PHONY: test-install test-release test-fresh-root

test-install:
	@bats --tap tests/install/from_source.bats

test-release: release
	@RELEASE=$(abspath $(RELEASE)) bats --tap tests/install/release.bats

test-fresh-root:
	@tests/install/fresh-root
