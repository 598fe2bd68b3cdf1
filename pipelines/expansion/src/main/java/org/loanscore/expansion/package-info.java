/** The {@code expansion-service} command. */
@NullMarked
package org.loanscore.expansion;

import org.jspecify.annotations.NullMarked;
