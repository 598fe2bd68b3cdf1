/** The part of the score job that follows dropping copies. */
@NullMarked
package org.loanscore.internal.composite;

import org.jspecify.annotations.NullMarked;
