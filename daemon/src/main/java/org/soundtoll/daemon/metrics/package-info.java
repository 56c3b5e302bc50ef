/** What a monitoring system reads: metrics, health and readiness. */
@NullMarked
package org.soundtoll.daemon.metrics;

import org.jspecify.annotations.NullMarked;
