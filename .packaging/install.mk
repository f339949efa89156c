# Installing, the Debian package and the source archive.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man
BASH_COMPLETIONS ?= $(DATADIR)/bash-completion/completions
ZSH_COMPLETIONS ?= $(DATADIR)/zsh/site-functions
FISH_COMPLETIONS ?= $(DATADIR)/fish/vendor_completions.d
INSTALL ?= install
DEBIAN_LAYOUT := PREFIX=/usr ZSH_COMPLETIONS=/usr/share/zsh/vendor-completions

.PHONY: install uninstall deb dist

# Calls the function named $1 with each file's source, folder, name there and mode.
define for_installed_files
$(call $1,$(BUILD)/jsv,$(BINDIR),jsv,755)
$(foreach page,$(wildcard man/*.[1-9]),
$(call $1,$(page),$(MANDIR)/man$(subst .,,$(suffix $(page))),$(notdir $(page)),644))
$(call $1,completions/jsv.bash,$(BASH_COMPLETIONS),jsv,644)
$(call $1,completions/_jsv,$(ZSH_COMPLETIONS),_jsv,644)
$(call $1,completions/jsv.fish,$(FISH_COMPLETIONS),jsv.fish,644)
endef

# `install -d` would reset the mode of a folder that exists.
install_file = @echo "  INSTALL $(DESTDIR)$2/$3" && umask 022 && mkdir -p "$(DESTDIR)$2" && \
               $(INSTALL) -m $4 "$1" "$(DESTDIR)$2/$3"
remove_file = rm -f "$(DESTDIR)$2/$3"

install: $(BUILD)/jsv
	$(call for_installed_files,install_file)

uninstall:
	$(call for_installed_files,remove_file)

deb:
	@rm -rf $(BUILD)/deb
	@$(MAKE) -s install BUILD=$(BUILD)/shared LINK=shared DESTDIR=$(BUILD)/deb/debian/jsv \
	    $(DEBIAN_LAYOUT)
	@sh .packaging/deb $(BUILD)/deb $(VERSION) $(BUILD)

dist:
	@test -e .git || { echo "make dist needs a git checkout." >&2; false; }
	@git diff --quiet HEAD || echo "The archive holds HEAD, without the uncommitted changes." >&2
	@mkdir -p $(BUILD)
	git archive --prefix=jsv-$(VERSION)/ --output=$(BUILD)/jsv-$(VERSION).tar.gz HEAD
