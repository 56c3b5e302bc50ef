/** The benchmark of placements, on real node processes and simulated. */
@NullMarked
package org.soundtoll.bench.cluster;

import org.jspecify.annotations.NullMarked;
