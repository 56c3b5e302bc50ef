/** Searches among the tracks themselves: neighbours, and pairs that share audio. Internal. */
@NullMarked
package org.soundtoll.search.similar;

import org.jspecify.annotations.NullMarked;
