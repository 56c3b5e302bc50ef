/** Joins ranges, pieces and segments from several flows into one transfer. */
@NullMarked
package org.soundtoll.protocol.join;

import org.jspecify.annotations.NullMarked;
