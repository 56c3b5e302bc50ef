/** The ways to spread an index of aligned windows over nodes, and to route a query to them. */
@NullMarked
package org.soundtoll.cluster.placement;

import org.jspecify.annotations.NullMarked;
