/**
 * The library's steps with Rows in and out, which Beam finds as services. Their identifiers,
 * settings and outputs stay stable; these classes need not.
 */
@NullMarked
package org.loanscore.internal.providers;

import org.jspecify.annotations.NullMarked;
