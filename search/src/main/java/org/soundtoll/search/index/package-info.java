/** Staged LSH over 4,096-bit windows: the posting table and the queries on it. Internal. */
@NullMarked
package org.soundtoll.search.index;

import org.jspecify.annotations.NullMarked;
