/** Runs a job through a Beam job server, with its workers in the command's JVM. */
@NullMarked
package org.loanscore.portable;

import org.jspecify.annotations.NullMarked;
