/** The tiered Staged LSH index, its files, and the decision that audio is a track. */
@NullMarked
package org.soundtoll.search;

import org.jspecify.annotations.NullMarked;
