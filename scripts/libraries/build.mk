# Shortens the builds of GMP, MPFR, MPC and FLINT. Their crates configure them and run `make`, which reads this file
# first, because .cargo/config.toml names it in MAKEFILES. Without it the libraries' own rules do the same job, slowly.
#
# The sources are compiled unchanged, but in batches and without libtool. The part of FLINT that the program cannot
# reach is left out, and code that it does not call directly is optimised lightly.

libraries := $(dir $(lastword $(MAKEFILE_LIST)))
# Empty until there is a Makefile, since configure scripts run `make` too.
library := $(if $(wildcard Makefile),$(CARGO_PKG_NAME):$(notdir $(patsubst %/src,%,$(CURDIR))))
LIGHT_CFLAGS ?= -Og

# $(call batches,NAME,FILES,PATTERNS) compiles the files, and optimises lightly those that match a pattern.
batches = sh $(libraries)compile $(1) $(filter-out $(3),$(2)) 'flags=$(LIGHT_CFLAGS)' $(filter $(3),$(2))
# The C file of each of libtool's objects, which is either generated or among the sources.
sources = $(foreach file,$(1:.lo=.c),$(or $(wildcard $(file)),$(srcdir)/$(file)))
archive = mkdir -p $(dir $(1)) && rm -f $(1) && $(AR) qcs $(1) batches/*.o

ifeq ($(library),gmp-mpfr-sys:gmp-build)
.DEFAULT_GOAL := batched
objects = $(sort $(libgmp_la_OBJECTS) $(libgmp_la_DEPENDENCIES))
# The files of mpn are assembly, or need flags of their own.
mpn_files = $(patsubst %.lo,%.o,$(filter mpn/%,$(objects)))
batched: export compiler = $(COMPILE) -DPIC -fPIC
batched:
	MAKEFILES= $(MAKE) $(BUILT_SOURCES)
	$(MAKE) -C mpn M4='$(M4) -DPIC' CPPFLAGS='$(CPPFLAGS) -DPIC -fPIC' $(notdir $(mpn_files))
	$(call batches,GMP,$(call sources,$(filter-out mpn/%,$(objects))),$(addprefix $(srcdir)/,mpf/% printf/% scanf/%))
	$(call archive,.libs/libgmp.a) $(mpn_files)
endif

ifneq ($(filter $(library),gmp-mpfr-sys:mpfr-build gmp-mpfr-sys:mpc-build),)
ifneq ($(notdir $(CURDIR)),src)
.DEFAULT_GOAL := batched
batched:
	$(MAKE) -C src batched-$(PACKAGE)
else
# FLINT calls MPFR for arithmetic and roots. Its other functions, and MPC, serve the tests.
arithmetic := add% sub% mul% sqr% div% rec_sqrt% root% round% set% get% cmp% init% clear% exceptions% mpfr-gmp%
mpfr_sources = $(call sources,$(libmpfr_la_OBJECTS) $(libmpfr_la_LIBADD))
batched-mpfr batched-mpc: export compiler = $(COMPILE) -DPIC -fPIC
batched-mpfr:
	MAKEFILES= $(MAKE) $(BUILT_SOURCES)
	$(call batches,MPFR,$(mpfr_sources),$(filter-out $(addprefix $(srcdir)/,$(arithmetic)),$(mpfr_sources)))
	$(call archive,.libs/libmpfr.a)
batched-mpc:
	$(call batches,MPC,$(call sources,$(libmpc_la_OBJECTS)),%)
	$(call archive,.libs/libmpc.a)
endif
endif

ifeq ($(library),flint3-sys:flint)
.DEFAULT_GOAL := $(if $(BRANCHWISE_FLINT_JOB),postponed,batched)
# So that `make install` takes the archive as it is.
override STATIC_LIB_DEPS :=
override WANT_DEPTRACK := 0
assembly = $(mpn_extras_S_SOURCES:.s=.o)
batched: export compiler = $(CC) $(filter-out -g,$(_CFLAGS)) $(CPPFLAGS) $(LIB_CPPFLAGS)
batched:
	$(if $(assembly),MAKEFILES= $(MAKE) $(assembly))
	sh $(libraries)flint-files $(DIRS)
	sh $(libraries)compile FLINT $$(cat full-files) 'flags=$(LIGHT_CFLAGS)' $$(cat light-files)
	$(call archive,$(FLINT_LIB_STATIC)) $(assembly)

# For scripts/run: leaves the work as a job, and says so on descriptor 8. A linker quotes the stand-in archive.
postponed:
	printf '%s\n' 'cd $(CURDIR) 2>/dev/null || exit 0' \
		'export MAKEFILES=$(MAKEFILES) CARGO_PKG_NAME=flint3-sys NUM_JOBS=$(NUM_JOBS)' \
		'{ make && make install; } >job.log 2>&1 || { tail -n 40 job.log; exit 1; }' >'$(BRANCHWISE_FLINT_JOB)'
	echo 'INPUT(FLINT.is.unfinished.Start.scripts/run.again)' >$(FLINT_LIB_STATIC)
	echo postponed >&8
endif
