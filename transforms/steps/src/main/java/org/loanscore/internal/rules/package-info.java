/** Evaluates conditions, and holds the rules that are built in. */
@NullMarked
package org.loanscore.internal.rules;

import org.jspecify.annotations.NullMarked;
