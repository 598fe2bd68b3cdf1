/** Groups rows by a lender's own columns. */
@NullMarked
package org.loanscore.internal.groups;

import org.jspecify.annotations.NullMarked;
