/** A month's front page and workbook, made from the figures of the run's other products. */
@NullMarked
package org.loanscore.front;

import org.jspecify.annotations.NullMarked;
