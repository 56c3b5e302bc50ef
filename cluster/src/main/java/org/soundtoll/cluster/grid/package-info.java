/** How Ignite is set up, and what is kept in it. */
@NullMarked
package org.soundtoll.cluster.grid;

import org.jspecify.annotations.NullMarked;
