# Everything that a release offers, for each processor. The same commit and the same source packages
# give the same bytes, since every file gets the commit's time.

RELEASE := $(BUILD)/release
RELEASE_STAGE := $(BUILD)/stage
PROCESSORS := x86_64 aarch64
DEBIAN_NAME_x86_64 := amd64
DEBIAN_NAME_aarch64 := arm64
NOTICES := $(RELEASE)/THIRD-PARTY-NOTICES.txt
COMMIT_TIME = $(or $(SOURCE_DATE_EPOCH),$(shell git log -1 --format=%ct 2>/dev/null),0)
RELEASE_MAINTAINER = $(or $(MAINTAINER),$(shell git log -1 --format='%cn <%ce>' 2>/dev/null))

.PHONY: release release-start $(PROCESSORS:%=release-%)

release-start:
	@sh .packaging/deps release check
	@$(MAKE) --no-print-directory $(STATIC_SOURCES)/fetched
	@rm -rf $(RELEASE) $(RELEASE_STAGE)
	@mkdir -p $(RELEASE)
	@sh .packaging/release/notices $(STATIC_SOURCES) $(STATIC_LIBRARIES) >$(NOTICES)

# The static jsv of this machine's processor is the one that `make static` builds.
static_folder = $(BUILD)/static$(if $(filter $1,$(PROCESSOR)),,-$1)
install_static = $(MAKE) -s install BUILD=$(call static_folder,$1) \
                 --old-file=$(call static_folder,$1)/jsv $2

$(PROCESSORS:%=release-%): release-%: release-start
	@$(MAKE) --no-print-directory static PROCESSOR=$* STATIC=$(call static_folder,$*)
	+@$(call install_static,$*,DESTDIR=$(RELEASE_STAGE)/$* PREFIX=) >/dev/null
	@$*-linux-gnu-strip --remove-section=.comment $(RELEASE_STAGE)/$*/bin/jsv
	+@$(call install_static,$*,DESTDIR=$(RELEASE_STAGE)/deb-$*/debian/jsv $(DEBIAN_LAYOUT)) >/dev/null
	@install -D -m 644 $(NOTICES) $(RELEASE_STAGE)/deb-$*/debian/jsv/usr/share/doc/jsv/copyright
	@SOURCE_DATE_EPOCH=$(COMMIT_TIME) MAINTAINER='$(subst ','\'',$(RELEASE_MAINTAINER))' \
	    STRIP=$*-linux-gnu-strip \
	    sh .packaging/deb $(RELEASE_STAGE)/deb-$* $(VERSION) $(RELEASE) $(DEBIAN_NAME_$*)

release: $(PROCESSORS:%=release-%)
	@SOURCE_DATE_EPOCH=$(COMMIT_TIME) python3 .packaging/release/pack.py $(VERSION) $(RELEASE) \
	    $(NOTICES) $(foreach processor,$(PROCESSORS),$(processor)=$(RELEASE_STAGE)/$(processor))
	@cd $(RELEASE) && sums=$$(LC_ALL=C ls | xargs sha256sum) && echo "$$sums" | tee SHA256SUMS
