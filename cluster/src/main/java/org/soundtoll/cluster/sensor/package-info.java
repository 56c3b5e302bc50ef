/** A sensor's hot tier, and the search of one transfer across both tiers. */
@NullMarked
package org.soundtoll.cluster.sensor;

import org.jspecify.annotations.NullMarked;
