# User Makevars for a quicker build from a checkout, with GNU make; see setup.R.
# Most of the compiler's time goes on debugging symbols and on the headers of
# Armadillo and Rcpp, so those are left out and these are compiled once.

ifneq ($(wildcard core/compute/armadillo.h),)

DEBUG_LEVEL ?= 0
CXX17FLAGS += -g$(DEBUG_LEVEL)

CORE_OBJECTS = $(filter core/%,$(OBJECTS))
BINDING_OBJECTS = $(filter bind_% host.o RcppExports.o,$(OBJECTS))

$(CORE_OBJECTS): core.pch.gch
$(CORE_OBJECTS): private CPPFLAGS += -include core.pch
$(BINDING_OBJECTS): bindings.pch.gch
$(BINDING_OBJECTS): private CPPFLAGS += -include bindings.pch

# Make removes these afterwards, or R CMD build would pack them.
.INTERMEDIATE: core.pch core.pch.gch bindings.pch bindings.pch.gch

core.pch:
	echo '#include "core/compute/armadillo.h"' > $@

bindings.pch: core.pch
	{ cat core.pch; echo '#include <Rcpp.h>'; } > $@

%.pch.gch: %.pch
	$(CXX) $(ALL_CPPFLAGS) $(ALL_CXXFLAGS) -x c++-header -c $< -o $@

endif
