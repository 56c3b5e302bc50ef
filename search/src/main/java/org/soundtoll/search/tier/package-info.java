/** Which tracks are popular, and the copy of them that is kept in memory. Internal. */
@NullMarked
package org.soundtoll.search.tier;

import org.jspecify.annotations.NullMarked;
