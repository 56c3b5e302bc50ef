/** The catalogue on several machines: data nodes, their clients, and a sensor's hot tier. */
@NullMarked
package org.soundtoll.cluster;

import org.jspecify.annotations.NullMarked;
