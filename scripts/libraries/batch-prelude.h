/* Each batch starts with this. The libraries' headers declare some things only if these came first. */

#define MPFR_NEED_INTMAX_H
#define MPFR_NEED_LONGLONG_H

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>

#ifdef BUILDING_FLINT
#include <gmp.h>
#include <mpfr.h>
#include "fmpz.h"
#include "fmpz_poly.h"
#include "fmpq_poly.h"
#include "mpoly.h"
#include "fexpr.h"
#endif
