/** Conditions and a lender's rules, as their files state them. */
@NullMarked
package org.loanscore.internal.conditions;

import org.jspecify.annotations.NullMarked;
