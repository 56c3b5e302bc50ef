/** What runs beside the capture: the outbox, RADIUS, the pages and upkeep. */
@NullMarked
package org.soundtoll.daemon.serve;

import org.jspecify.annotations.NullMarked;
