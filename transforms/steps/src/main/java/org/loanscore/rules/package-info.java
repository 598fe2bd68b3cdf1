/** Applies a lender's own rules to rows. */
@NullMarked
package org.loanscore.rules;

import org.jspecify.annotations.NullMarked;
